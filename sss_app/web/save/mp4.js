// Wraps H.264 frames in an MP4 file (ISO/IEC 14496-12 and -15), with one track and its index at the front.
// The frames must be in the order in which they are shown, as they are in the baseline profile.

const TICKS_A_FRAME = 1000;
const ONE = 0x10000; // In the 16.16 fixed-point form.
const IDENTITY_MATRIX = [ONE, 0, 0, 0, ONE, 0, 0, 0, 0x40000000];

const u16 = (...numbers) => numbers.flatMap((number) => [(number >>> 8) & 255, number & 255]);
const u32 = (...numbers) => numbers.flatMap((number) => u16(number >>> 16, number));
const ascii = (text) => [...text].map((letter) => letter.charCodeAt(0));
const zeros = (count) => Array(count).fill(0);

/** A box is its length, its type and its content. */
function box(type, ...parts) {
  const content = parts.flat();
  return [...u32(8 + content.length), ...ascii(type)].concat(content);
}

/** A full box starts with a version, which is 0 here, and flags. */
const fullBox = (type, flags, ...parts) => box(type, u32(flags), ...parts);

function sampleTable(samples, description, { width, height }, offset) {
  const keys = samples.flatMap(({ isKey }, i) => (isKey ? [i + 1] : []));
  const [dotsAnInch, colourDepth] = [72 * ONE, 24];
  const format = box(
    "avc1",
    [...zeros(6), ...u16(1), ...zeros(16), ...u16(width, height), ...u32(dotsAnInch, dotsAnInch, 0)],
    [...u16(1), ...zeros(32), ...u16(colourDepth, 0xffff)],
    box("avcC", [...description]),
  );
  return box(
    "stbl",
    fullBox("stsd", 0, u32(1), format),
    fullBox("stts", 0, u32(1, samples.length, TICKS_A_FRAME)), // Every frame lasts equally long.
    fullBox("stss", 0, u32(keys.length, ...keys)),
    fullBox("stsc", 0, u32(1, 1, samples.length, 1)), // All frames are in one chunk.
    fullBox("stsz", 0, u32(0, samples.length, ...samples.map(({ bytes }) => bytes.length))),
    fullBox("stco", 0, u32(1, offset)),
  );
}

/** Returns everything before the frames, which start at `offset`. */
function header(samples, description, video, offset) {
  const duration = samples.length * TICKS_A_FRAME;
  const timing = u32(0, 0, video.framesASecond * TICKS_A_FRAME, duration);
  const [isEnabledAndShown, isInThisFile, noLanguage] = [3, 1, 0x55c4];
  const media = box(
    "mdia",
    fullBox("mdhd", 0, timing, u16(noLanguage, 0)),
    fullBox("hdlr", 0, u32(0), ascii("vide"), zeros(13)),
    box(
      "minf",
      fullBox("vmhd", 1, zeros(8)),
      box("dinf", fullBox("dref", 0, u32(1), fullBox("url ", isInThisFile))),
      sampleTable(samples, description, video, offset),
    ),
  );
  const shape = u32(...IDENTITY_MATRIX, video.width * ONE, video.height * ONE);
  const track = box("trak", fullBox("tkhd", isEnabledAndShown, u32(0, 0, 1, 0, duration), zeros(16), shape), media);
  const movie = fullBox("mvhd", 0, timing, u32(ONE), u16(0x100), zeros(10), u32(...IDENTITY_MATRIX), zeros(24), u32(2));
  const length = samples.reduce((sum, { bytes }) => sum + bytes.length, 8);
  const brands = box("ftyp", ascii("mp42"), u32(0), ascii("isommp42avc1"));
  return [...brands, ...box("moov", movie, track), ...u32(length), ...ascii("mdat")];
}

/** Each of `samples` has `bytes` and `isKey`. `description` is the encoder's avcC record. */
export function mp4(samples, description, video) {
  const { length } = header(samples, description, video, 0);
  const start = new Uint8Array(header(samples, description, video, length));
  return new Blob([start, ...samples.map(({ bytes }) => bytes)], { type: "video/mp4" });
}
