// Turns figures into a video. Time in the video is counted in frames, so a slow machine takes longer but drops none.

import { element } from "../shared/dom.js";
import { asImage, layOut, VIDEO_HEIGHT } from "./layout.js";
import { mp4 } from "./mp4.js";
import { pause } from "./waiting.js";

const SIZE = { width: 1920, height: 1080 };
const [FRAMES_A_SECOND, LAST_FRAME_SECONDS, BITS_A_SECOND] = [10, 2, 6e6];
// H.264's baseline profile at level 4, which PowerPoint and Keynote play.
const H264 = { ...SIZE, codec: "avc1.42E028", bitrate: BITS_A_SECOND, framerate: FRAMES_A_SECOND };
const RECORDER_TYPES = ["video/mp4;codecs=avc1", "video/webm;codecs=vp8", "video/webm"];

/** Each of `frames` has a `figure`, the `seconds` for which it shows, and the `share` of the video that it ends. */
export async function record(frames, { signal, report }) {
  const canvas = Object.assign(element("canvas"), SIZE);
  const canEncode = (await window.VideoEncoder?.isConfigSupported(H264))?.supported;
  const writer = canEncode ? new Encoder(canvas) : new Recorder(canvas);
  const hold = (seconds) => writer.add(Math.max(Math.round(seconds * FRAMES_A_SECOND), 1), signal);
  try {
    report("Making the video");
    for await (const { figure, seconds, share } of frames) {
      const image = await asImage(await layOut(figure, VIDEO_HEIGHT));
      canvas.getContext("2d").drawImage(image, 0, 0, SIZE.width, SIZE.height);
      await hold(seconds);
      report(`Making the video: ${Math.round(100 * share)}%`, share);
      await pause(0, signal);
    }
    await hold(LAST_FRAME_SECONDS);
    return await writer.finish(signal, report);
  } finally {
    writer.close();
  }
}

/** Encodes with WebCodecs, which is told each frame's time. */
class Encoder {
  constructor(canvas) {
    Object.assign(this, { canvas, samples: [], count: 0 });
    const output = (chunk, { decoderConfig } = {}) => {
      if (decoderConfig?.description) this.description ??= new Uint8Array(decoderConfig.description);
      const bytes = new Uint8Array(chunk.byteLength);
      chunk.copyTo(bytes);
      this.samples.push({ bytes, isKey: chunk.type === "key" });
    };
    this.encoder = new VideoEncoder({ output, error: (error) => (this.error = error) });
    this.encoder.configure({ ...H264, latencyMode: "quality", avc: { format: "avc" } });
  }

  async add(times, signal) {
    const duration = 1e6 / FRAMES_A_SECOND;
    const drawn = new VideoFrame(this.canvas, { timestamp: 0 });
    try {
      for (let i = 0; i < times; i++, this.count++) {
        while (this.encoder.encodeQueueSize > 2 && !this.error) await pause(5, signal);
        if (this.error) throw this.error;
        const frame = new VideoFrame(drawn, { timestamp: this.count * duration, duration });
        this.encoder.encode(frame, { keyFrame: this.count % (3 * FRAMES_A_SECOND) === 0 });
        frame.close();
      }
    } finally {
      drawn.close();
    }
  }

  async finish() {
    await this.encoder.flush();
    if (this.samples.length < this.count) throw new Error("The browser's encoder left out some frames.");
    return mp4(this.samples, this.description, { ...SIZE, framesASecond: FRAMES_A_SECOND });
  }

  close() {
    if (this.encoder.state !== "closed") this.encoder.close();
  }
}

/**
 * Encodes with MediaRecorder, for a browser without H.264 in WebCodecs, or a page that came over plain HTTP.
 * That records by the clock, so every picture is drawn and stored first, and then they are played to it.
 */
class Recorder {
  constructor(canvas) {
    const mimeType = RECORDER_TYPES.find((type) => window.MediaRecorder?.isTypeSupported(type));
    if (!mimeType) throw new Error("This browser cannot make a video. Chrome, Edge, Firefox and Safari can.");
    Object.assign(this, { canvas, mimeType, pictures: [] });
  }

  async add(times) {
    const picture = await new Promise((resolve) => this.canvas.toBlob(resolve));
    this.pictures.push(...Array(times).fill(picture));
  }

  async finish(signal, report) {
    const { canvas, mimeType, pictures } = this;
    const draw = async (picture) => {
      const bitmap = await createImageBitmap(picture);
      canvas.getContext("2d").drawImage(bitmap, 0, 0);
      bitmap.close();
    };
    await draw(pictures[0]);
    const parts = [];
    this.recorder = new MediaRecorder(canvas.captureStream(), { mimeType, videoBitsPerSecond: BITS_A_SECOND });
    this.recorder.ondataavailable = ({ data }) => parts.push(data);
    this.recorder.start();
    for (const [i, picture] of pictures.entries()) {
      const due = pause(1000 / FRAMES_A_SECOND, signal);
      // The canvas is captured when the page is painted, so each picture waits for that, however slow the machine.
      await Promise.all([due, draw(picture).then(painted)]);
      report("Recording the video. Keep this tab in front.", i / pictures.length);
    }
    await new Promise((onstop) => Object.assign(this.recorder, { onstop }).stop());
    return new Blob(parts, { type: mimeType.split(";")[0] });
  }

  close() {
    for (const track of this.recorder?.stream.getTracks() ?? []) track.stop();
  }
}

const painted = () => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
