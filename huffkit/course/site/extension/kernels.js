// Start kernels only when they are needed, and make up for what a kernel in a browser cannot do.
import { nameOf } from "./files.js";
import { Dialog, showDialog } from "./jupyterlab.js";

const isNotebookPanel = (widget) => Boolean(widget.context.model.cells);

// JupyterLab opens again every notebook that was left open, and each kernel takes seconds and
// hundreds of megabytes. So a notebook's kernel waits until that notebook is the one in front.
export function startKernelsWhenShown(app, documents, opener) {
  const linked = new URLSearchParams(location.search).get("path");
  // The tabs of the last visit may come back before or after the notebook that a link names.
  const settled = Promise.all([app.started, app.restored]).then(() => {
    if (!linked) return;
    documents.openOrReveal(linked);
    app.commands.execute("filebrowser:go-to-path", { path: linked, dontShowBrowser: true });
  });
  const inFront = (widget) => new Promise((resolve) => {
    const look = () => app.shell.currentWidget === widget && widget.isVisible && resolve();
    app.shell.currentChanged.connect(look, widget); // closing the widget disconnects these
    app.shell.layoutModified.connect(look, widget);
    look();
  });
  opener.opened.connect((_, widget) => {
    if (!isNotebookPanel(widget) || widget.context.isReady || widget.context.path === linked) return;
    const { sessionContext } = widget;
    const initialize = sessionContext.initialize.bind(sessionContext);
    const shown = settled.then(() => inFront(widget));
    sessionContext.initialize = () => shown.then(initialize);
  });
}

// JupyterLite knows a notebook's kernel by the file's name alone. So opening a notebook would shut
// down the kernel of another that has the same name in another folder.
export function keepKernelsApart({ sessions }) {
  const startNew = sessions.startNew.bind(sessions);
  sessions.startNew = (options, ...rest) => startNew({ ...options, name: options.path }, ...rest);
}

// `check` compares the kernel's result with what the notebook would earn if it were handed in. A
// kernel cannot see its notebook, so the cells go with each request that calls `check`.
export function sendNotebookToCheck(opener) {
  const done = new WeakSet();
  opener.opened.connect((_, widget) => {
    if (!isNotebookPanel(widget) || widget.context.isReady) return;
    const { context, sessionContext } = widget;
    sessionContext.kernelChanged.connect((_, { newValue: kernel }) => {
      if (!kernel || done.has(kernel)) return;
      done.add(kernel);
      const execute = kernel.requestExecute.bind(kernel);
      kernel.requestExecute = (request, disposeOnDone, metadata) => {
        if (!request.code.includes("check(")) return execute(request, disposeOnDone, metadata);
        const cells = context.model.toJSON().cells.map(({ outputs, attachments, ...cell }) => cell);
        const notebook = { name: nameOf(context.path), text: JSON.stringify({ cells }) };
        return execute(request, disposeOnDone, { ...metadata, notebook });
      };
    });
  });
}

// The stop button cancels the cells that are waiting, but not the one that is running.
export function explainStop(app) {
  app.commands.commandExecuted.connect(async (_, { id }) => {
    const sessionContext = app.shell.currentWidget?.sessionContext;
    if (!id.endsWith(":interrupt-kernel") || sessionContext?.session?.kernel?.status !== "busy") return;
    const { button } = await showDialog({
      title: "Restart to stop this cell",
      body: "A browser cannot stop a cell that is running, but you can restart Python. "
        + "Your code is kept. Afterwards, run your cells again from the top.",
      buttons: [Dialog.cancelButton({ label: "Keep Waiting" }), Dialog.warnButton({ label: "Restart" })],
    });
    if (button.accept) await sessionContext.restartKernel();
  });
}
