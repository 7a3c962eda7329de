/** What the `clock` method gives. Times are the daemon's, in seconds since 1970. */
export interface ClockReading {
  frame: number;
  time: number;
  cycle: number;
  cps: number;
  rate: number;
  now: number;
}

const READINGS = 8;

/** The daemon's time as seen from here. Local times are milliseconds, as `performance.now()` gives them. */
export class Clock {
  private constructor(
    private readonly reading: ClockReading,
    /** The local time of the reading's frame. */
    private readonly origin: number,
    /** In milliseconds. The clock is off by at most half of it. */
    readonly roundTrip: number,
  ) {}

  /** Keeps the reading that came back soonest, since it was delayed least. */
  static async measure(read: () => Promise<ClockReading>): Promise<Clock> {
    const clocks: Clock[] = [];
    while (clocks.length < READINGS) {
      const sent = performance.now();
      const reading = await read();
      const roundTrip = performance.now() - sent;
      clocks.push(new Clock(reading, sent + roundTrip / 2 + 1000 * (reading.time - reading.now), roundTrip));
    }
    return clocks.reduce((best, clock) => (clock.roundTrip < best.roundTrip ? clock : best));
  }

  get rate(): number {
    return this.reading.rate;
  }

  /** The frame at a local time, for the `at` of a request. */
  frameAt(time = performance.now()): number {
    return Math.round(this.reading.frame + ((time - this.origin) / 1000) * this.rate);
  }

  /** The cycle at a local time, if the tempo has not changed. */
  cycleAt(time = performance.now()): number {
    return this.reading.cycle + ((time - this.origin) / 1000) * this.reading.cps;
  }

  /** The local time of a frame, such as an event's. */
  timeOf(frame: number): number {
    return this.origin + (1000 * (frame - this.reading.frame)) / this.rate;
  }
}
