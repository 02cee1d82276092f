// Save open files often, and keep every tab in step with the storage.
//
// A tab remembers the writing that it last loaded or saved. If the stored file now differs from
// that, the tab loads it. If the tab has edits of its own too, the stored version is kept as a copy.
import { decode, encode, isNotebook, joined, nameOf, writingIn } from "./files.js";
import { Notification, showErrorMessage } from "./jupyterlab.js";

const SAVE_EVERY = 2_000; // milliseconds
const PAUSE_AFTER_FAILURE = 60_000; // each failure shows a dialog, so leave time to act on it

const tell = (message) => Notification.warning(message, { autoClose: false });

// Without this, a browser may erase a site's storage when the disk is nearly full. Firefox asks the
// student, so it waits until there is work to keep.
let lastingStorage;
const askForLastingStorage = () => (lastingStorage ??= navigator.storage?.persist?.());

export class OpenFiles {
  #open = new Map(); // an OpenFile for each of JupyterLab's contexts
  #otherTabs = new BroadcastChannel("huffkit-saved");

  constructor(files, documents, opener) {
    this.files = files;
    opener.opened.connect((_, { context }) => this.#watch(context));
    const rename = documents.rename.bind(documents);
    documents.rename = (from, to) => this.#refuseToReplace(from, to).then(() => rename(from, to));

    this.#otherTabs.onmessage = () => document.hasFocus() && this.catchUp();
    addEventListener("focus", () => this.catchUp());
    addEventListener("blur", () => this.#each((file) => file.autosave()));
    document.addEventListener("visibilitychange", () => (document.hidden ? this.#each((file) => file.autosave()) : this.catchUp()));
    setInterval(() => this.#each((file) => file.autosave()), SAVE_EVERY);
  }

  #each(action) {
    return Promise.all([...this.#open.values()].filter((file) => file.isEditable).map(action));
  }

  #watch(context) {
    if (this.#open.has(context)) return;
    this.#open.set(context, new OpenFile(context, this.files, () => this.announceChange()));
    context.disposed.connect(() => this.#open.delete(context));
    const rename = context.rename.bind(context);
    context.rename = (name) => this.#refuseToReplace(context.path, context.path.replace(/[^/]*$/, () => name))
      .then(() => rename(name), (error) => showErrorMessage("Rename Error", error));
  }

  // JupyterLite would replace the other file without a question.
  async #refuseToReplace(from, to) {
    if (to === from || !(await this.files.exists(to))) return;
    const error = new Error(`There is already something called ${nameOf(to)} there. Choose another name.`);
    throw Object.assign(error, { response: { status: 400 } }); // the file browser reads this
  }

  announceChange() {
    this.#otherTabs.postMessage(null);
  }

  catchUp() {
    return this.files.alone(() => this.#each((file) => file.catchUp()));
  }

  saveAll() {
    return this.#each((file) => file.isEdited && file.context.save());
  }

  // The files with edits that are not stored yet, as [path, bytes].
  async unsaved() {
    return (await this.#each((file) => (file.isEdited ? [[file.context.path, file.bytes]] : []))).flat();
  }
}

class OpenFile {
  #inStep; // the writing that this tab last loaded or saved
  #nextAutosave = 0;

  constructor(context, files, onStored) {
    this.context = context;
    this.files = files;
    const { model } = context;
    const load = isNotebook(context.path) && model.cells ? "fromJSON" : "fromString";
    const loadModel = model[load].bind(model);
    model[load] = (content) => {
      loadModel(content.cells ? withJoinedOutputs(content) : content);
      this.#inStep = this.writing;
    };
    context.ready.then(() => (this.#inStep ??= this.writing)); // an empty file is not loaded

    const save = context.save.bind(context);
    context.save = async () => {
      await context.ready;
      if (await files.alone(() => this.#save(save))) onStored();
    };

    const restoreCheckpoint = context.restoreCheckpoint.bind(context);
    context.restoreCheckpoint = async (id) => {
      tell(`The version that you had is kept as ${await files.keepCopy(context.path, this.bytes, "earlier")}.`);
      return restoreCheckpoint(id);
    };
  }

  get isEditable() {
    const { isReady, isDisposed, model, contentsModel } = this.context;
    return isReady && !isDisposed && (Boolean(model.cells) || contentsModel.format === "text");
  }

  get bytes() {
    return encode(this.context.model.toString());
  }

  get writing() {
    return writingIn(this.context.path, this.bytes);
  }

  get isEdited() {
    return this.writing !== this.#inStep;
  }

  async autosave() {
    if (!this.context.model.dirty || Date.now() < this.#nextAutosave) return;
    this.#nextAutosave = Infinity;
    const pause = await this.#saveIfOwn().then(() => 0, () => PAUSE_AFTER_FAILURE);
    this.#nextAutosave = Date.now() + pause;
  }

  // An original that has only been read or run is not stored, so a new site's version replaces it.
  async #saveIfOwn() {
    const stored = await this.files.stored(this.context.path);
    if (stored || this.isEdited) await this.context.save();
    else this.context.model.dirty = false;
  }

  // Load a change that was made elsewhere. If this tab has edits too, return the stored bytes.
  async catchUp() {
    const stored = await this.files.stored(this.context.path);
    if (!stored || !this.isEditable) return null;
    const theirs = writingIn(this.context.path, stored);
    if (theirs === this.writing) this.#inStep = theirs;
    if (theirs === this.#inStep) return null;
    if (this.isEdited) return stored;
    this.context.model.fromString(decode(stored).replaceAll("\r\n", "\n"));
    this.context.model.sharedModel.clearUndoHistory();
    this.context.model.dirty = false;
    return null;
  }

  // Returns whether new writing was stored.
  async #save(save) {
    const { context } = this;
    if (!this.isEditable) return false;
    const theirs = await this.catchUp();
    if (theirs) {
      const copy = await this.files.keepCopy(context.path, theirs, "other tab");
      tell(`${nameOf(context.path)} was changed in another tab too. That version is kept as ${copy}.`);
    }
    const [writing, before] = [this.writing, this.#inStep];
    context.lastModifiedCheckMargin = Infinity; // or JupyterLab would ask whether to overwrite
    await save();
    this.#inStep = writing;
    if (this.isEditable && this.isEdited) context.model.dirty = true; // a key was pressed meanwhile
    if (writing === before) return false;
    askForLastingStorage();
    return true;
  }
}

// JupyterLab 4.6 would put a comma between the lines of a printed output.
function withJoinedOutputs(notebook) {
  for (const output of notebook.cells.flatMap((cell) => cell.outputs ?? [])) {
    if (output.output_type === "stream") output.text = joined(output.text);
  }
  return notebook;
}
