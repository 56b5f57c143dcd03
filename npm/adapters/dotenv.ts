// `parse` of `@std/dotenv`, for one variable in double quotes. That takes no package.
const ESCAPES: Readonly<Record<string, string>> = {
  n: "\n",
  r: "\r",
  t: "\t",
  '"': '"',
  "'": "'",
  "\\": "\\",
};

export function parse(text: string): Record<string, string> {
  const at = text.indexOf("=");
  const value = text.slice(at + 2, -1).replace(
    /\\([^])/g,
    (escape, code) => ESCAPES[code] ?? escape,
  );
  return { [text.slice(0, at)]: value };
}
