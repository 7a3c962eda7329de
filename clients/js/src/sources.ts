// The data that travels beside a tree: iterables, which are fed, and typed arrays, which are uploaded.

export type Items = Iterable<unknown> | AsyncIterable<unknown>;

export interface FeedOptions {
  /** The most elements that are made before the server needs them. */
  ahead?: number;
  /** Arrays of numbers are frames of sound, one number for each channel. */
  frames?: boolean;
}

const SAMPLES_IN_A_MESSAGE = 2 ** 19;
const feedsOfItems = new WeakMap<Items, Feed>();

function randomName(): string {
  return [Math.random(), Math.random()].map((number) => number.toString(36).slice(2)).join("");
}

/** An iterable, and the name of the server's queue for it. */
export class Feed {
  readonly name = randomName();

  private constructor(
    readonly items: Items,
    public options: FeedOptions,
  ) {}

  /** An iterator has one feed, so that a piece which replaces another goes on where that had got to. */
  static of(items: Items, options: FeedOptions): Feed {
    const feed = feedsOfItems.get(items) ?? new Feed(items, options);
    feed.options = options;
    feedsOfItems.set(items, feed);
    return feed;
  }

  forOnePlay(): Feed {
    return "next" in this.items || "getReader" in this.items ? this : new Feed(this.items, this.options);
  }
}

/** Interleaved samples, named by their content. Without a rate of their own they play at the engine's. */
export class Samples {
  readonly name: string;

  private constructor(
    private readonly samples: Float32Array,
    private readonly channels: number,
    private readonly rate?: number,
  ) {
    let [a, b] = [1, 2];
    for (const word of new Uint32Array(samples.buffer)) {
      a = Math.imul(a ^ (a >>> 15) ^ word, 0x2c1b3c6d);
      b = Math.imul(b ^ (b >>> 13), 0x297a2d39) + a;
    }
    this.name = ["samples", a >>> 0, b >>> 0, samples.length, channels, rate ?? 0].join("-");
  }

  /** In parts that each fit in a message. */
  static split(samples: ArrayLike<number>, channels: number, rate?: number): Samples[] {
    const all = Float32Array.from(samples);
    if (!all.every(Number.isFinite)) throw new RangeError("this array holds a number that is not finite");
    if (all.length % channels !== 0) throw new RangeError(`${all.length} samples do not make frames of ${channels}`);
    const step = SAMPLES_IN_A_MESSAGE - (SAMPLES_IN_A_MESSAGE % channels);
    const part = (_: unknown, i: number) => new Samples(all.slice(i * step, (i + 1) * step), channels, rate);
    return Array.from({ length: Math.ceil(all.length / step) }, part);
  }

  /** The parameters of `upload`. */
  request(): Record<string, unknown> {
    return { name: this.name, samples: Array.from(this.samples), channels: this.channels, rate: this.rate };
  }
}
