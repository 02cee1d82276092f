// Take work out of this browser, and bring it in: one notebook, or all of it in a zip.
import { addPracticeProgress, packWork, practiceProgress, unpackWork } from "./backup.js";
import { bringIn } from "./bring_in.js";
import { isNotebook, listed, nameOf, notebookIn, safe } from "./files.js";
import { Dialog, showDialog, showErrorMessage } from "./jupyterlab.js";
import { originalOf } from "./originals.js";
import { MOST_BYTES } from "./zip.js";

const ZIP_OF_WORK = /^my-work.*\.zip$/i;

const say = (title, body) => showDialog({ title, body, buttons: [Dialog.okButton()] });

export class Transfer {
  constructor(files, openFiles, documents) {
    Object.assign(this, { files, openFiles, documents });
  }

  addTo(app, fileBrowser, menu) {
    const commands = {
      "huffkit:download-all": ["Download All My Work", () => this.downloadAll()],
      "huffkit:restore": ["Restore My Work…", () => this.chooseAndRestore()],
    };
    for (const [id, [label, execute]] of Object.entries(commands)) app.commands.addCommand(id, { label, execute });
    menu.fileMenu.addGroup(Object.keys(commands).map((command) => ({ command })), 6.1);
    if (new URLSearchParams(location.search).has("my-work")) app.restored.then(() => this.offerBoth());

    // JupyterLab would say nothing if the upload of a dragged file failed.
    fileBrowser.model.upload = (file, folder = fileBrowser.model.path) =>
      this.upload(file, folder).catch((error) => {
        showErrorMessage("Upload Error", error);
        throw error;
      });

    // Only the list of files takes a dropped file. Elsewhere the browser would show its raw text.
    addEventListener("dragover", (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
    addEventListener("drop", (event) => {
      const dropped = [...event.dataTransfer.files].filter(({ name }) => isNotebook(name) || ZIP_OF_WORK.test(name));
      if (!dropped.length || fileBrowser.node.contains(event.target)) return;
      event.preventDefault();
      event.stopPropagation();
      this.restore(dropped);
    }, { capture: true });

    // JupyterLite names a download by its whole path, which a browser makes notebooks_assignments_NAME.
    addEventListener("click", ({ target }) => {
      if (target.download) target.download = nameOf(target.download);
    }, { capture: true });
  }

  // The front page links to this.
  async offerBoth() {
    const paths = [...(await this.work()).keys()];
    const restore = Dialog.okButton({ label: "Restore My Work…" });
    const download = Dialog.okButton({ label: "Download All My Work" });
    const { button } = await showDialog({
      title: "Your work",
      body: paths.length ? `This browser has your work in ${listed(paths)}.` : "This browser has none of your work yet.",
      buttons: [Dialog.cancelButton({ label: "Close" }), restore, ...(paths.length || practiceProgress().length ? [download] : [])],
    });
    if (button.label === restore.label) this.chooseAndRestore();
    if (button.label === download.label) await this.downloadAll();
  }

  // Every file that the student has made or changed, by path. It has edits that could not be stored.
  async work() {
    const work = new Map();
    for (const path of await this.files.storedPaths()) {
      if (await this.files.holdsWork(path)) work.set(path, await this.files.stored(path));
    }
    for (const { path, bytes } of this.openFiles.unsaved()) work.set(path, bytes);
    return work;
  }

  async downloadAll() {
    const work = await this.work();
    if (!work.size && !practiceProgress().length) {
      return say("Nothing to download", "You have not changed any file in this browser.");
    }
    const blob = packWork(work);
    const now = new Date().toLocaleString("sv"); // Sweden writes 2027-01-31 14:05:59
    const download = `my-work-${now.slice(0, 16).replace(" ", "-").replace(":", "")}.zip`;
    Object.assign(document.createElement("a"), { href: URL.createObjectURL(blob), download }).click();
    if (blob.size > MOST_BYTES) {
      await say("Too large to restore", `${download} is over ${MOST_BYTES / 1e6} MB. Delete large files, and download again.`);
    }
  }

  chooseAndRestore() {
    document.getElementById("huffkit-restore")?.remove();
    const input = Object.assign(document.createElement("input"), {
      id: "huffkit-restore", type: "file", accept: ".zip,.ipynb", multiple: true, hidden: true,
    });
    input.onchange = () => this.restore([...input.files]);
    document.body.appendChild(input).click();
  }

  async restore(chosen) {
    for (const file of chosen) {
      const restoring = isNotebook(file.name) ? this.upload(file, "") : this.restoreZip(file);
      await restoring.catch((error) => showErrorMessage(`Cannot restore ${file.name}`, error));
    }
  }

  async restoreZip(file) {
    const { work, practice } = await unpackWork(file);
    const { report } = await bringIn(work, this.files, this.openFiles);
    addPracticeProgress(practice);
    await say("Your work is restored", report || "Your files here were already the same as those in the zip.");
  }

  // A copy of one of the course's notebooks goes where the links lead, whatever its name.
  // Returns JupyterLab's description of the stored file.
  async upload(file, folder) {
    if (file.size > MOST_BYTES) throw new Error(`${file.name} is over ${MOST_BYTES / 1e6} MB.`);
    if (ZIP_OF_WORK.test(file.name)) return this.restoreZip(file).then(() => this.files.contents.get(""));
    const bytes = new Uint8Array(await file.arrayBuffer());
    const notebook = notebookIn(bytes);
    if (!notebook && isNotebook(file.name)) throw new Error(`${file.name} is not a whole notebook. Download it again.`);
    const path = (notebook && originalOf(notebook)) ?? safe(folder ? `${folder}/${file.name}` : file.name);
    const { report, hadClash } = await bringIn(new Map([[path, bytes]]), this.files, this.openFiles);
    if (notebook) this.documents.openOrReveal(path);
    if (hadClash) await say("Both versions are kept", report);
    return this.files.contents.get(path, { content: false });
  }
}
