// Renaming and moving. JupyterLite would replace another file without a question.
import { folderOf, nameOf, safe } from "./files.js";
import { showErrorMessage } from "./jupyterlab.js";

export function guardRenaming(files, openFiles, documents, opener) {
  // The site's untouched original may be replaced, since it comes back when the name is free again.
  async function makeRoom(from, to) {
    if (to === from) return;
    if (to !== safe(to)) refuse("A name cannot have %, # or ? in it here.");
    await openFiles.saveEdits();
    const [moved, there] = [await files.typeOf(from), await files.typeOf(to)];
    if (there && ([moved, there].includes("directory") || (await files.holdsWork(to)))) {
      refuse(`There is already something called ${nameOf(to)} there. Choose another name.`);
    }
    const original = documents.findWidget(to)?.context;
    if (original) original.model.dirty = false;
    await documents.closeFile(to);
  }

  const rename = documents.rename.bind(documents); // from the list of files
  documents.rename = (from, to) => makeRoom(from, to).then(() => rename(from, to));

  const guarded = new WeakSet();
  opener.opened.connect((_, { context }) => {
    if (guarded.has(context)) return;
    guarded.add(context);
    const rename = context.rename.bind(context); // from the File menu
    context.rename = (name) => makeRoom(context.path, folderOf(context.path) + name)
      .then(() => rename(name))
      .catch((error) => showErrorMessage("Rename Error", error));
  });
}

function refuse(message) {
  throw Object.assign(new Error(message), { response: { status: 400 } }); // the list of files reads this
}

// Tell the other tabs, or one that has the file open would save it again under its old name.
export function shareRenames({ drive, name }) {
  const otherTabs = new BroadcastChannel(`${name} renames`);
  otherTabs.onmessage = ({ data }) => drive.fileChanged.emit({ ...data, isFromOtherTab: true });
  drive.fileChanged.connect((_, change) => {
    if (change.type !== "rename" || change.isFromOtherTab) return;
    otherTabs.postMessage({ ...change, newValue: { ...change.newValue, content: null } });
  });
}
