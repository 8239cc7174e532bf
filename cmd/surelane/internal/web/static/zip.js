// @ts-check
// Several files that are dropped together go to the server as one zip file, without compression.

/**
 * @param {Uint8Array} bytes
 * @returns {number} their CRC-32
 */
function checksum(bytes) {
  const table = Array.from({ length: 256 }, (_, byte) => {
    let crc = byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
    return crc;
  });
  return ~bytes.reduce((crc, byte) => (crc >>> 8) ^ table[(crc ^ byte) & 255], -1) >>> 0;
}

/**
 * @param {number} value
 * @param {number} size
 * @returns {number[]} its bytes, the lowest first
 */
const bytesOf = (value, size) => Array.from({ length: size }, (_, i) => Math.floor(value / 256 ** i) % 256);

/**
 * @param {File[]} files
 * @returns {Promise<File>} the one file, or else all in one
 */
export async function together(files) {
  if (files.length === 1) return files[0];
  const [version, inUTF8] = [bytesOf(20, 2), bytesOf(0x800, 2)];
  /** @type {BlobPart[]} */
  const parts = [];
  /** @type {number[]} */
  const directory = [];
  let offset = 0;
  for (const file of files) {
    const name = [...new TextEncoder().encode(file.name)];
    const crc = checksum(new Uint8Array(await file.arrayBuffer()));
    const size = bytesOf(file.size, 4);
    const entry = [version, inUTF8, bytesOf(0, 6), bytesOf(crc, 4), size, size, bytesOf(name.length, 2), bytesOf(0, 2)].flat();
    const header = [bytesOf(0x04034b50, 4), entry, name].flat();
    directory.push(...[bytesOf(0x02014b50, 4), version, entry, bytesOf(0, 10), bytesOf(offset, 4), name].flat());
    parts.push(new Uint8Array(header), file);
    offset += header.length + file.size;
  }
  const count = bytesOf(files.length, 2);
  const end = [bytesOf(0x06054b50, 4), bytesOf(0, 4), count, count, bytesOf(directory.length, 4), bytesOf(offset, 4), bytesOf(0, 2)].flat();
  return new File([...parts, new Uint8Array([...directory, ...end])], `${files.length} files.zip`);
}
