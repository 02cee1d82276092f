// Save open files often, and keep every tab in step with the storage.
//
// A tab remembers the writing that it last loaded or saved. If the stored file now differs from
// that, the tab loads it. If the tab has edits of its own too, the stored version is kept as a copy.
import { decode, encode, isNotebook, nameOf, notebookIn, writingIn } from "./files.js";
import { Dialog, Notification } from "./jupyterlab.js";
import { updateInPlace, withJoinedOutputs } from "./notebooks.js";

const SAVE_EVERY = 2_000; // milliseconds
const PAUSE_AFTER_FAILURE = 60_000; // each failure shows a dialog, so leave time to act on it

const tell = (message) => Notification.warning(message, { autoClose: false });

// Without this, a browser may erase a site's storage when the disk is nearly full. Firefox asks the
// student, so it waits until there is work to keep.
let lastingStorage;
const askForLastingStorage = () => (lastingStorage ??= navigator.storage?.persist?.());

export class OpenFiles {
  #open = new Map(); // an OpenFile for each of JupyterLab's contexts
  #otherTabs;

  constructor(files, opener) {
    this.files = files;
    this.#otherTabs = new BroadcastChannel(files.name);
    opener.opened.connect((_, { context }) => this.#watch(context));

    this.#otherTabs.onmessage = () => document.hasFocus() && this.catchUp();
    addEventListener("focus", () => this.catchUp());
    addEventListener("blur", () => this.#autosave());
    document.addEventListener("visibilitychange", () => (document.hidden ? this.#autosave() : this.catchUp()));
    setInterval(() => this.#autosave(), SAVE_EVERY);
  }

  get #editable() {
    return [...this.#open.values()].filter((file) => file.isEditable);
  }

  get #edited() {
    return this.#editable.filter((file) => file.isEdited && !file.wouldSpoilNotebook);
  }

  #watch(context) {
    if (this.#open.has(context)) return;
    this.#open.set(context, new OpenFile(context, this.files, () => this.announceChange()));
    context.disposed.connect(() => this.#open.delete(context));
  }

  // While Save As is asking for a name, it takes any other file's save for its own.
  #autosave() {
    if (Dialog.tracker.size === 0) for (const file of this.#editable) file.autosave();
  }

  announceChange() {
    this.#otherTabs.postMessage(null);
  }

  catchUp() {
    return this.files.alone(() => Promise.all(this.#editable.map((file) => file.catchUp())));
  }

  saveEdits() {
    return Promise.all(this.#edited.map((file) => file.context.save()));
  }

  // The files with edits that are not stored yet, each with the writing from before those edits.
  unsaved() {
    return this.#edited.map(({ context, bytes, inStep }) => ({ path: context.path, bytes, before: inStep }));
  }
}

class OpenFile {
  inStep; // the writing that this tab last loaded or saved
  #isText = false; // a notebook is, and a picture is not
  #nextAutosave = 0;

  constructor(context, files, onStored) {
    this.context = context;
    this.files = files;
    const { model } = context;
    const load = model.cells ? "fromJSON" : "fromString";
    const loadModel = model[load].bind(model);
    model[load] = (content) => {
      loadModel(content.cells ? withJoinedOutputs(content) : content);
      this.inStep = this.writing;
    };
    context.ready.then(() => {
      this.#isText = context.contentsModel.format !== "base64";
      this.inStep ??= this.writing; // an empty file is not loaded
    });

    const save = context.save.bind(context);
    context.save = async () => {
      await context.ready;
      if (!this.#isText) return save();
      if (this.wouldSpoilNotebook) throw new Error(`${nameOf(context.path)} would no longer be a notebook.`);
      if (await files.alone(() => this.#save(save))) onStored();
    };

    const restoreCheckpoint = context.restoreCheckpoint.bind(context);
    context.restoreCheckpoint = async (id) => {
      tell(`The version that you had is kept as ${await files.keepCopy(context.path, this.bytes, "replaced")}.`);
      return restoreCheckpoint(id);
    };
  }

  get isEditable() {
    return this.#isText && !this.context.isDisposed;
  }

  get bytes() {
    return encode(this.context.model.toString());
  }

  get writing() {
    return writingIn(this.bytes);
  }

  get isEdited() {
    return this.writing !== this.inStep;
  }

  // A notebook can be opened as text too, and is not one while a change is half typed.
  get wouldSpoilNotebook() {
    return isNotebook(this.context.path) && !this.context.model.cells && !notebookIn(this.bytes);
  }

  async autosave() {
    if (!this.context.model.dirty || Date.now() < this.#nextAutosave || this.wouldSpoilNotebook) return;
    this.#nextAutosave = Infinity;
    const pause = await this.#saveIfOwn().then(() => 0, () => PAUSE_AFTER_FAILURE);
    this.#nextAutosave = Date.now() + pause;
  }

  // An original that has only been read or run is not stored, so a new site's version replaces it.
  async #saveIfOwn() {
    const stored = await this.files.stored(this.context.path);
    if (!this.isEditable) return; // it was closed meanwhile
    if (stored || this.isEdited) await this.context.save();
    else this.context.model.dirty = false;
  }

  // The stored bytes, if they have a change that this tab has not seen.
  async #changeFromElsewhere() {
    const stored = await this.files.stored(this.context.path);
    if (!stored || !this.isEditable) return null;
    const theirs = writingIn(stored);
    if (theirs === this.writing) this.inStep = theirs;
    return theirs === this.inStep ? null : stored;
  }

  // Load a change from elsewhere, unless that would undo an edit here.
  async catchUp() {
    const theirs = await this.#changeFromElsewhere();
    const { model } = this.context;
    if (!theirs || this.isEdited || (model.cells && !notebookIn(theirs))) return;
    if (model.cells) updateInPlace(model.sharedModel, notebookIn(theirs));
    else model.fromString(decode(theirs).replace(/\r\n?/g, "\n"));
    this.inStep = this.writing;
    model.sharedModel.clearUndoHistory();
    model.dirty = false;
  }

  // Returns whether new writing was stored.
  async #save(save) {
    const { context } = this;
    await this.catchUp();
    const theirs = await this.#changeFromElsewhere();
    if (theirs) {
      const copy = await this.files.keepCopy(context.path, theirs, "other version");
      tell(`${nameOf(context.path)} was also changed somewhere else, such as another tab. That version is kept as ${copy}.`);
    }
    if (!this.isEditable) return false;
    const [writing, before] = [this.writing, this.inStep];
    context.lastModifiedCheckMargin = Infinity; // or JupyterLab would ask whether to overwrite
    await save();
    this.inStep = writing;
    if (this.isEditable && this.isEdited) context.model.dirty = true; // a key was pressed meanwhile
    if (writing === before) return false;
    askForLastingStorage();
    return true;
  }
}
