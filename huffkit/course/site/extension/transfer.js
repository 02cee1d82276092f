// Take work out of this browser, and bring it in: one notebook, or all of it in a zip.
import { UNSAFE, decode, encode, isNotebook, joined, nameOf, notebookIn, writingIn } from "./files.js";
import headings from "./headings.js"; // of each notebook of the course; huffkit site writes it
import { Dialog, showDialog, showErrorMessage } from "./jupyterlab.js";
import { MOST_BYTES, unzip, zip } from "./zip.js";

const INDEX = "huffkit-work.json"; // marks the top folder of a zip, and holds the practice page's progress
const VERSION = 1;
const ZIP_OF_WORK = /^my-work.*\.zip$/i;
const PRACTICE = "huffkit-practice-1/"; // the practice page's keys in localStorage start with this

const say = (title, body) => showDialog({ title, body, buttons: [Dialog.okButton()] });
const safe = (path) => path.replace(UNSAFE, "_");
const listed = (paths) => new Intl.ListFormat("en-GB").format(paths.map(nameOf));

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
      buttons: [Dialog.cancelButton({ label: "Close" }), restore, download],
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
    return new Map([...work, ...this.openFiles.unsaved()]);
  }

  async downloadAll() {
    const work = await this.work();
    const practice = Object.fromEntries(Object.entries(localStorage).filter(([key]) => key.startsWith(PRACTICE)));
    if (!work.size && !Object.keys(practice).length) {
      return say("Nothing to download", "You have not changed any file in this browser.");
    }
    const blob = zip(new Map([...work, [INDEX, encode(JSON.stringify({ version: VERSION, practice }))]]));
    const download = `my-work-${new Date().toLocaleDateString("sv")}.zip`; // Sweden writes 2027-01-31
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
    input.onchange = async () => {
      for (const file of input.files) {
        const restoring = isNotebook(file.name) ? this.upload(file, "") : this.restoreZip(file);
        await restoring.catch((error) => showErrorMessage(`Cannot restore ${file.name}`, error));
      }
    };
    document.body.appendChild(input).click();
  }

  async restoreZip(file) {
    const { work, practice } = await readWork(file);
    const { report } = await this.bringIn(work);
    for (const [key, text] of Object.entries(practice)) {
      if (!key.startsWith(PRACTICE)) continue;
      const [theirs, ours] = [text, localStorage.getItem(key)].map((each) => JSON.parse(each) ?? {});
      const solved = [...new Set([...(theirs.solved ?? []), ...(ours.solved ?? [])])];
      localStorage.setItem(key, JSON.stringify({ ...theirs, ...ours, solved }));
    }
    await say("Your work is restored", report || "This browser already had every file of yours.");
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
    const { report, hadClash } = await this.bringIn(new Map([[path, bytes]]));
    if (notebook) this.documents.openOrReveal(path);
    if (hadClash) await say("Both versions are kept", report);
    return this.files.contents.get(path, { content: false });
  }

  // Store these files. Where the browser has other work of the same name, ask, and keep both.
  async bringIn(incoming) {
    const { files, openFiles } = this;
    const compare = async () => {
      const found = { fresh: [], clashing: [] };
      for (const [path, bytes] of incoming) {
        if (writingIn(await files.stored(path)) === writingIn(bytes)) continue;
        if ((await files.typeOf(path)) === "directory") throw new Error(`There is a folder called ${nameOf(path)} here.`);
        found[(await files.holdsWork(path)) ? "clashing" : "fresh"].push(path);
      }
      return found;
    };
    await openFiles.saveEdits();
    const asked = (await compare()).clashing;
    const replace = asked.length > 0 && (await prefersIncoming(asked));
    const [loaded, copies] = [[], []];
    await files.alone(async () => {
      const { fresh, clashing } = await compare(); // another tab may have saved during the question
      for (const path of clashing) {
        const [other, label] = replace ? [await files.stored(path), "earlier"] : [incoming.get(path), "uploaded"];
        copies.push(await files.keepCopy(path, other, label));
      }
      loaded.push(...fresh, ...(replace ? clashing : []));
      for (const path of loaded) await files.write(path, incoming.get(path));
    });
    await openFiles.catchUp();
    openFiles.announceChange();
    const sentences = [
      loaded.length ? `You can go on with ${listed(loaded)}.` : "",
      copies.length ? `What ${replace ? "this browser had" : "you uploaded"} is kept as ${listed(copies)}.` : "",
    ];
    return { report: sentences.join(" ").trim(), hadClash: copies.length > 0 };
  }
}

async function prefersIncoming(paths) {
  const { button } = await showDialog({
    title: "Which version do you want to go on with?",
    body: `This browser already has other work in ${listed(paths)}. The version that you do not choose is kept as a copy.`,
    buttons: [Dialog.cancelButton({ label: "This Browser's" }), Dialog.okButton({ label: "The Uploaded One" })],
  });
  return button.accept;
}

// The path of the one notebook of the course of whose headings this one has most, and over half.
function originalOf(notebook) {
  const lines = new Set(notebook.cells.flatMap((cell) => joined(cell.source).split("\n").map((line) => line.trim())));
  const [best, next] = Object.entries(headings)
    .map(([path, all]) => ({ path, share: all.filter((line) => lines.has(line)).length / all.length }))
    .filter(({ share }) => share > 0.5)
    .sort((a, b) => b.share - a.share);
  return best && best.share !== next?.share ? best.path : null;
}

// The contents of a zip from Download All My Work, which may have been unpacked and packed again.
async function readWork(file) {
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
