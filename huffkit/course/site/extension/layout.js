// Finding one's way in the app.

// On a phone the list of files would leave a notebook a strip two letters wide.
export function makeRoomOnPhones(app, opener) {
  const hideFiles = () => innerWidth < 700 && app.shell.collapseLeft();
  app.restored.then(hideFiles);
  opener.opened.connect(hideFiles);
  app.commands.commandExecuted.connect((_, { id }) => id === "filebrowser:activate" && hideFiles());
}

export function linkToFrontPage(app, menu) {
  const command = "huffkit:front-page";
  app.commands.addCommand(command, { label: "Open the Course's Front Page", execute: () => void open("../../index.html") });
  menu.fileMenu.addGroup([{ command }], 1.5);
}
