import { mutating, ref } from "@keelson/kit/function";
import { decodeJson } from "@keelson/kit/json";
import { t } from "@keelson/kit/value";

const reply = '```json\n{"id": 9007199254740993, "wait": "1m30s"}\n```';
const schema = t.object({ id: t.uint64, wait: t.duration });
const { id, wait } = decodeJson(reply, schema);
const count = ref(0);
mutating((counter) => counter.value++).apply(count);

globalThis.result = `${id} ${wait} ${count.value}`;
