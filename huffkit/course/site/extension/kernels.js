// Start kernels only when they are needed, and make up for what a kernel in a browser cannot do.
import { isNotebook, nameOf } from "./files.js";
import { Dialog, showDialog } from "./jupyterlab.js";

const isNotebookPanel = (widget) => Boolean(widget.context.model.cells);
const linked = new URLSearchParams(location.search).get("path");

// JupyterLab opens again every notebook that was left open, and each kernel takes seconds and
// hundreds of megabytes. So a notebook's kernel waits until that notebook is the one in front.
export function startKernelsWhenShown(app, documents, opener) {
  // The tabs of the last visit may come back before or after the notebook that a link names.
  const settled = Promise.all([app.started, app.restored]).then(() => {
    if (!linked) return;
    documents.openOrReveal(linked);
    app.commands.execute("filebrowser:go-to-path", { path: linked, dontShowBrowser: true });
  });
  const inFront = (widget) => new Promise((resolve) => {
    const look = () => app.shell.currentWidget === widget && widget.isVisible && resolve();
    app.shell.currentChanged.connect(look, widget); // closing the widget disconnects it
    look();
  });
  opener.opened.connect((_, widget) => {
    if (!isNotebookPanel(widget) || widget.context.isReady || widget.context.path === linked) return;
    holdBackKernel(widget, settled.then(() => inFront(widget)));
  });
}

// Start Python for the notebook that a link names while JupyterLab is still drawing itself. The
// notebook then finds that kernel by its path. A kernel gets its files from the service worker.
export async function startLinkedKernelEarly({ contents, sessions }, opener, serviceWorker) {
  let isOpen = false;
  let started;
  opener.opened.connect((_, widget) => {
    if (isOpen || !isNotebookPanel(widget) || widget.context.path !== linked) return;
    isOpen = true;
    holdBackKernel(widget, Promise.allSettled([started]));
  });
  if (!linked || !isNotebook(linked)) return;
  await Promise.all([serviceWorker.ready.then(untilActivated), contents.get(linked, { content: false })]);
  if (isOpen) return;
  started = sessions.startNew({ path: linked, type: "notebook", kernel: { name: "python" } })
    .then((connection) => connection.dispose()); // or it would take the widgets' messages
}

// JupyterLite replaces its service worker on the second visit, so wait for the newest one.
async function untilActivated() {
  const { installing, waiting, active } = await navigator.serviceWorker.getRegistration();
  const newest = installing ?? waiting ?? active;
  while (newest.state !== "activated") {
    await new Promise((resolve) => newest.addEventListener("statechange", resolve, { once: true }));
  }
}

function holdBackKernel({ sessionContext }, until) {
  const initialize = sessionContext.initialize.bind(sessionContext);
  sessionContext.initialize = () => until.then(initialize);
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
