// What the extension uses of JupyterLab. entry.js has loaded it.
export const {
  Dialog, Notification, showDialog, showErrorMessage,
  IDefaultDrive, IDefaultFileBrowser, IDocumentManager, IDocumentWidgetOpener, IMainMenu,
} = window._JUPYTERLAB.huffkit.jupyterlab;
