// Write and read zip files, after PKWARE's APPNOTE. JupyterLite brings no library for this.
import { decode, encode } from "./files.js";

const [FILE, LISTING, END] = [0x04034b50, 0x02014b50, 0x06054b50]; // each record starts with one
const [STORED, DEFLATED, UTF8_NAMES] = [0, 8, 0x800];
export const MOST_BYTES = 200e6;

const CRC_TABLE = Array.from({ length: 256 }, (_, value) => {
  for (let bit = 0; bit < 8; bit++) value = value & 1 ? 0xedb88320 ^ (value >>> 1) : value >>> 1;
  return value;
});
const crc32 = (bytes) => ~bytes.reduce((crc, byte) => CRC_TABLE[(crc ^ byte) & 255] ^ (crc >>> 8), -1) >>> 0;

// Numbers of two and of four bytes, with the low byte first.
const two = (...numbers) => numbers.flatMap((number) => [number & 255, (number >>> 8) & 255]);
const four = (...numbers) => numbers.flatMap((number) => two(number, number >>> 16));

// A Blob with these files, which are a Map from path to bytes. They are not compressed.
export function zip(files) {
  const now = new Date();
  const time = (now.getHours() << 11) | (now.getMinutes() << 5);
  const date = ((now.getFullYear() - 1980) << 9) | ((now.getMonth() + 1) << 5) | now.getDate();
  const [body, listing] = [[], []];
  let at = 0;
  for (const [path, bytes] of files) {
    const name = encode(path);
    const facts = [...two(20, UTF8_NAMES, STORED, time, date), ...four(crc32(bytes), bytes.length, bytes.length), ...two(name.length, 0)];
    const header = Uint8Array.from([...four(FILE), ...facts, ...name]);
    listing.push(...four(LISTING), ...two(20), ...facts, ...two(0, 0, 0), ...four(0, at), ...name);
    body.push(header, bytes);
    at += header.length + bytes.length;
  }
  const end = [...four(END), ...two(0, 0, files.size, files.size), ...four(listing.length, at), ...two(0)];
  return new Blob([...body, Uint8Array.from([...listing, ...end])], { type: "application/zip" });
}

// The files in a zip, as a Map from path to bytes. Throws an error that says what is wrong.
export async function unzip(blob) {
  const tooLarge = new Error(`it holds more than ${MOST_BYTES / 1e6} MB`);
  if (blob.size > MOST_BYTES) throw tooLarge;
  const bytes = new Uint8Array(await blob.arrayBuffer());
  const number = (at, size) => bytes.subarray(at, at + size).reduceRight((sum, byte) => 256 * sum + byte, 0);
  let end = bytes.length - 22;
  while (end >= 0 && number(end, 4) !== END) end--;
  if (end < 0) throw new Error("it is not a zip file, or only part of one");

  const files = new Map();
  let [at, total] = [number(end + 16, 4), 0];
  for (let left = number(end + 10, 2); left > 0; left--) {
    if (number(at, 4) !== LISTING) throw new Error("its list of files is damaged");
    const [method, crc, packedSize, size] = [number(at + 10, 2), number(at + 16, 4), number(at + 20, 4), number(at + 24, 4)];
    const path = decode(bytes.subarray(at + 46, at + 46 + number(at + 28, 2))).replaceAll("\\", "/");
    const header = number(at + 42, 4);
    const start = header + 30 + number(header + 26, 2) + number(header + 28, 2);
    at += 46 + number(at + 28, 2) + number(at + 30, 2) + number(at + 32, 2);
    if ((total += size) > MOST_BYTES) throw tooLarge;
    const packed = bytes.subarray(start, start + packedSize);
    const data = method === DEFLATED ? await inflate(packed, size).catch(() => null) : packed;
    if (!data || crc32(data) !== crc) throw new Error(`${path} in it is damaged, or needs a password`);
    if (!path.endsWith("/")) files.set(path, data);
  }
  return files;
}

// The unpacked bytes. It fails as soon as there are more than `size`.
async function inflate(packed, size) {
  const reader = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate-raw")).getReader();
  const data = new Uint8Array(size);
  for (let at = 0, piece; (piece = (await reader.read()).value); at += piece.length) data.set(piece, at);
  return data;
}
