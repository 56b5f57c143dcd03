/**
 * A function for `sh`. `sweep SIGNAL PID…` signals those processes and their descendants, and leaves
 * the living ones in `$family`. Signal 0 only looks.
 *
 * Each is stopped when it is found, and the search is repeated until it finds no more. Otherwise one
 * could start a child and die, and nothing would lead to that child.
 */
export const SWEEP = `
processes() {
  if [ -r /proc/$$/stat ]; then
    for file in /proc/[0-9]*/stat; do
      read -r line <"$file" || continue
      set -- \${line##*) }
      [ "$1" = Z ] || echo "\${line%% *}:$2"
    done
  else
    command -p ps -A -o pid= -o ppid= -o stat= | while read -r pid parent state; do
      case $state in Z*) ;; *) echo "$pid:$parent" ;; esac
    done
  fi
}
sweep() {
  signal=$1
  shift
  known=" $* " family=" "
  for round in 1 2 3 4 5 6 7 8; do
    before=$family
    for process in $(processes); do
      pid=\${process%:*}
      case $family in *" $pid "*) continue ;; esac
      case $known$family in *" $pid "* | *" \${process#*:} "*) ;; *) continue ;; esac
      family="$family$pid "
      [ $signal = 0 ] || kill -s STOP $pid
    done
    [ $signal = 0 ] || [ "$family" = "$before" ] && break
  done
  [ $signal = 0 ] || { kill -s $signal $family; kill -s CONT $family; }
}`;
