// huffkit's extension to JupyterLite. Its one aim is that a student never loses work.
import { Files } from "./files.js";
import { IDefaultDrive, IDefaultFileBrowser, IDocumentManager, IDocumentWidgetOpener, IMainMenu } from "./jupyterlab.js";
import { explainStop, keepKernelsApart, sendNotebookToCheck, startKernelsWhenShown } from "./kernels.js";
import { keepLastEdits } from "./last_edits.js";
import { linkToFrontPage, makeRoomOnPhones } from "./layout.js";
import { pointToCopies } from "./originals.js";
import { guardRenaming, shareRenames } from "./renaming.js";
import { OpenFiles } from "./saving.js";
import { Transfer } from "./transfer.js";

export const plugin = {
  id: "huffkit:plugin",
  autoStart: true,
  requires: [IDefaultDrive, IDefaultFileBrowser, IDocumentManager, IDocumentWidgetOpener, IMainMenu],
  async activate(app, drive, fileBrowser, documents, opener, menu) {
    const files = new Files(app.serviceManager.contents, drive);
    const openFiles = new OpenFiles(files, opener);
    guardRenaming(files, openFiles, documents, opener);
    shareRenames(files);
    new Transfer(files, openFiles, documents).addTo(app, fileBrowser, menu);
    startKernelsWhenShown(app, documents, opener);
    keepKernelsApart(app.serviceManager);
    sendNotebookToCheck(opener);
    explainStop(app);
    pointToCopies(files, documents, opener);
    makeRoomOnPhones(app, opener);
    linkToFrontPage(app, menu);
    await keepLastEdits(files, openFiles); // no file is opened until this has finished
  },
};
