// Where the speaker is in the talk, and where the clicker leads. It runs ahead of what the server has sent.

export class Place {
  /** `name` is the slide that was asked for last. `index` stays on the talk's slide while the speaker is elsewhere. */
  slides = [];
  spares = [];
  index = -1;

  moveTo(name) {
    const index = this.slides.findIndex((slide) => slide.name === name);
    Object.assign(this, { name, index: index < 0 ? this.index : index });
  }

  get entry() {
    return [...this.slides, ...this.spares].find(({ name }) => name === this.name);
  }

  get isInTheTalk() {
    return this.index >= 0 && this.slides[this.index]?.name === this.name;
  }

  get next() {
    return this.slides[this.index + 1];
  }

  get previous() {
    return this.slides[this.isInTheTalk ? this.index - 1 : Math.max(this.index, 0)];
  }
}
