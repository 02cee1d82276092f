// The zip of Download All My Work. docs/formats.md describes it.
import { decode, encode, nameOf, safe } from "./files.js";
import { unzip, zip } from "./zip.js";

const INDEX = "huffkit-work.json"; // marks the top folder, and holds the practice page's progress
const VERSION = 1;

const isPractice = ([key]) => key.startsWith("huffkit-practice-1/"); // as in practice.js
export const practiceProgress = () => Object.entries(localStorage).filter(isPractice);

export function addPracticeProgress(practice) {
  for (const [key, text] of Object.entries(practice).filter(isPractice)) {
    const [theirs, ours] = [text, localStorage.getItem(key)].map((each) => JSON.parse(each) ?? {});
    const solved = [...new Set([...(theirs.solved ?? []), ...(ours.solved ?? [])])];
    localStorage.setItem(key, JSON.stringify({ ...theirs, ...ours, solved }));
  }
}

export function packWork(work) {
  const index = { version: VERSION, practice: Object.fromEntries(practiceProgress()) };
  return zip(new Map([...work, [INDEX, encode(JSON.stringify(index))]]));
}

// The zip may have been unpacked and packed again.
export async function unpackWork(file) {
  const refuse = (reason) => {
    throw new Error(`Nothing was changed, because ${reason}.`);
  };
  const entries = await unzip(file).catch((error) => refuse(error.message));
  const indexPath = [...entries.keys()].find((path) => nameOf(path) === INDEX);
  if (!indexPath) refuse("it was not made by Download All My Work. Unpack it, and choose the notebooks in it");
  const { version, practice } = JSON.parse(decode(entries.get(indexPath)));
  if (version !== VERSION) refuse("it was saved from a newer site");
  const top = indexPath.slice(0, -INDEX.length);
  const isOurs = (path) => path.startsWith(top) && path !== indexPath && !/(^|\/)(__MACOSX\/|\.DS_Store$)/.test(path);
  const work = new Map([...entries].filter(([path]) => isOurs(path)).map(([path, bytes]) => [safe(path.slice(top.length)), bytes]));
  const stray = [...work.keys()].find((path) => path.split("/").some((name) => ["", ".", ".."].includes(name)));
  if (stray) refuse(`${stray} in it is not a path inside the course`);
  return { work, practice };
}
