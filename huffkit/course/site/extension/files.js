// The student's files, as bytes. JupyterLite shows the site's original of a file until the
// browser's storage has one with the same path.

// JupyterLite reads a path as part of a URL, and loses a file that has one of these in its path.
export const safe = (path) => path.replace(/[%#?]/g, "_");

export const isNotebook = (path) => /\.ipynb$/i.test(path);
export const nameOf = (path) => path.split("/").at(-1);
export const folderOf = (path) => path.slice(0, path.lastIndexOf("/") + 1);
export const listed = (paths) => new Intl.ListFormat("en-GB").format(paths.map(nameOf));
export const encode = (text) => new TextEncoder().encode(text);
export const joined = (lines) => [lines].flat().join(""); // a notebook may keep a text as a list

export function decode(bytes) {
  const encoding = { "255,254": "utf-16le", "254,255": "utf-16be" }[bytes.subarray(0, 2)];
  return new TextDecoder(encoding).decode(bytes);
}

// The notebook in these bytes, or null if they are not one.
export function notebookIn(bytes) {
  try {
    const notebook = JSON.parse(decode(bytes));
    return notebook.metadata && notebook.cells.every((cell) => cell.cell_type) ? notebook : null;
  } catch {
    return null;
  }
}

export const linesOf = ({ cells }) =>
  new Set(cells.flatMap((cell) => joined(cell.source).split("\n").map((line) => line.trim())));

// What a person wrote in a file, as a string to compare. Running a notebook does not change it.
export function writingIn(bytes) {
  if (!bytes) return null;
  const cells = notebookIn(bytes)?.cells.map((cell) => [cell.cell_type, joined(cell.source)]);
  if (cells) return JSON.stringify(cells.filter(([, source]) => source));
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes).replace(/\r\n?/g, "\n");
  } catch {
    return base64(bytes);
  }
}

function base64(bytes) {
  const pieces = [];
  for (let at = 0; at < bytes.length; at += 8192) pieces.push(String.fromCharCode(...bytes.subarray(at, at + 8192)));
  return btoa(pieces.join(""));
}

function bytesOf({ format, content }) {
  if (format === "base64") return Uint8Array.from(atob(content), (char) => char.charCodeAt(0));
  return encode(format === "json" ? JSON.stringify(content) : content);
}

export class Files {
  constructor(contents, drive) {
    this.contents = contents;
    this.drive = drive;
    this.name = `huffkit ${contents.serverSettings.baseUrl}`; // one host may have several sites
  }

  // "directory", another type of file, or null if there is nothing at this path.
  typeOf(path) {
    return this.contents.get(path, { content: false }).then(({ type }) => type, () => null);
  }

  // The file as the browser has stored it, or null if it has not.
  async stored(path) {
    const model = await (await this.drive.storage).getItem(path);
    return model && model.type !== "directory" ? bytesOf(model) : null;
  }

  async storedPaths() {
    return (await this.drive.storage).keys();
  }

  // Is a file stored here that differs from the site's original? If that cannot be fetched, it does.
  async holdsWork(path) {
    const stored = await this.stored(path);
    if (!stored) return false;
    const address = `${this.contents.serverSettings.baseUrl}files/${path.split("/").map(encodeURIComponent).join("/")}`;
    const original = await fetch(address, { signal: AbortSignal.timeout(5_000) })
      .then(async (response) => (response.ok ? new Uint8Array(await response.arrayBuffer()) : null))
      .catch(() => null);
    return writingIn(stored) !== writingIn(original);
  }

  async write(path, bytes) {
    await this.makeFolder(folderOf(path).slice(0, -1));
    const notebook = isNotebook(path) && notebookIn(bytes);
    const model = notebook ? { format: "json", content: notebook } : { format: "base64", content: base64(bytes) };
    await this.contents.save(path, { type: "file", ...model });
  }

  async makeFolder(path) {
    if (!path || (await this.typeOf(path))) return;
    await this.makeFolder(folderOf(path).slice(0, -1));
    await this.contents.save(path, { type: "directory", format: "json" });
  }

  // Keep a version that is about to be replaced, as "name (label).ipynb". Returns that name.
  async keepCopy(path, bytes, label) {
    for (let number = 1; ; number++) {
      const copy = path.replace(/(\.[^./]+)?$/, ` (${label}${number > 1 ? ` ${number}` : ""})$1`);
      if (!(await this.typeOf(copy))) await this.write(copy, bytes);
      else if (writingIn(await this.stored(copy)) !== writingIn(bytes)) continue;
      return nameOf(copy);
    }
  }

  // Do `action` while no other tab is changing the files.
  alone(action) {
    return navigator.locks?.request(this.name, action) ?? action();
  }
}
