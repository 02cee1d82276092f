// The kernel's worker takes this file for Pyodide. It starts the real one with only what every
// notebook needs, and fetches the rest when Python first imports or opens it. See ../pyodide.py.

export async function loadPyodide({ atStart, onImport, ...options }) {
  const base = options.indexURL;
  const [runtime, lock, startup] = await Promise.all([
    import(`${base}pyodide.mjs`),
    fetch(`${base}pyodide-lock.json`).then((response) => response.json()),
    fetch(new URL("sitecustomize.py", import.meta.url)).then((response) => response.text()),
  ]);
  const wheels = new Map(); // the address for each module of `onImport`
  for (const [name, entry] of Object.entries(lock.packages)) {
    entry.depends = entry.depends.filter((needed) => !onImport.includes(needed.replace("_", "-")));
    if (onImport.includes(name)) {
      for (const module of entry.imports) wheels.set(module, new URL(entry.file_name, base));
    }
  }

  let sitePackages;
  const pyodide = await runtime.loadPyodide({
    ...options,
    packages: atStart,
    lockFileContents: lock,
    packageBaseUrl: base,
    async fsInit(files, folders) {
      sitePackages = folders.sitePackages;
      files.writeFile(`${sitePackages}/sitecustomize.py`, startup);
    },
  });

  for (const path of lock.on_open ?? []) {
    fillOnOpen(pyodide, `${sitePackages}/${path}`, `${base}files/${path}`);
  }
  const sitecustomize = pyodide.pyimport("sitecustomize");
  sitecustomize.install_on_import([...wheels.keys()], (module) => {
    const wheel = download(wheels.get(module));
    if (wheel) pyodide.unpackArchive(wheel, "wheel", { extractDir: sitePackages });
    return Boolean(wheel);
  });
  sitecustomize.import_ipython();
  return pyodide;
}

/** Make an empty file, which gets its contents from `url` when it is first opened. */
function fillOnOpen({ FS, PATH, ERRNO_CODES }, path, url) {
  FS.mkdirTree(PATH.dirname(path));
  const file = FS.create(path);
  const usual = file.stream_ops;
  file.stream_ops = {
    ...usual,
    open() {
      const contents = download(url);
      if (!contents) throw new FS.ErrnoError(ERRNO_CODES.ENETUNREACH);
      file.stream_ops = usual;
      FS.writeFile(path, contents);
    },
  };
}

/** The bytes at `url`, or null. Python is in the middle of a call, so this cannot be awaited. */
function download(url) {
  const request = new XMLHttpRequest();
  request.open("GET", url, false);
  request.responseType = "arraybuffer";
  try {
    request.send();
  } catch {
    return null;
  }
  return request.status === 200 ? new Uint8Array(request.response) : null;
}
