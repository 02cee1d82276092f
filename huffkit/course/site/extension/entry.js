// JupyterLab loads an extension through an object with `init` and `get` (webpack's "container").
// It is written out here, so that the extension needs no build step.
{
  const folder = document.currentScript.src;
  const needed = ["apputils", "docmanager", "filebrowser", "mainmenu", "services"];
  let shared; // JupyterLab's own packages, by name and then by version
  const load = async (name) => (await Object.values(shared[`@jupyterlab/${name}`])[0].get())();

  (window._JUPYTERLAB ??= {}).huffkit = {
    init: (scope) => (shared = scope),
    async get() {
      this.jupyterlab = Object.assign({}, ...(await Promise.all(needed.map(load))));
      const { plugin } = await import(new URL("plugin.js", folder));
      return () => plugin;
    },
  };
}
