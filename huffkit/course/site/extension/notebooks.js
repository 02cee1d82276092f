// Loading a notebook into JupyterLab's model of it.
import { joined } from "./files.js";

// JupyterLab 4.6 would put a comma between the lines of a printed output.
export function withJoinedOutputs(notebook) {
  for (const output of notebook.cells.flatMap((cell) => cell.outputs ?? [])) {
    if (output.output_type === "stream") output.text = joined(output.text);
  }
  return notebook;
}

// Change an open notebook into another version of it, keeping the cells that both have. If they
// were all replaced, the cursor would leave its cell, and the next keys would act as commands.
export function updateInPlace(shared, notebook) {
  const { cells, metadata } = withJoinedOutputs(notebook);
  cells.forEach((cell, at) => {
    const from = shared.cells.findIndex((old, n) => n >= at && old.id === cell.id && old.cell_type === cell.cell_type);
    if (from < 0) return shared.insertCell(at, cell);
    shared.deleteCellRange(at, from);
    const kept = shared.getCell(at);
    if (kept.source !== joined(cell.source)) kept.setSource(joined(cell.source));
    if (cell.cell_type !== "code") kept.setAttachments(cell.attachments);
    else if (JSON.stringify(kept.outputs) !== JSON.stringify(cell.outputs)) kept.setOutputs(cell.outputs ?? []);
    if (cell.cell_type === "code") kept.execution_count = cell.execution_count ?? null;
    kept.setMetadata(cell.metadata ?? {});
  });
  shared.deleteCellRange(cells.length, shared.cells.length);
  shared.setMetadata(metadata);
}
