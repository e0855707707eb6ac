// Instants in the shop's time zone, whatever the browser's. Instants and lengths are seconds.
/* exported MINUTE, HOUR, DAY, Clock, lengthText, hoursText */
'use strict';

const MINUTE = 60;
const HOUR = 3600;
const DAY = 86400;

const WEEKDAYS = 'Sun Mon Tue Wed Thu Fri Sat'.split(' ');
const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
const FIRST_MONDAY = 4 * DAY;
const MONTH = 30.44 * DAY;

// A "wall" is a Date whose UTC fields read as the clock on the shop's wall.
const timeOf = wall => [wall.getUTCHours(), wall.getUTCMinutes()]
  .map(n => String(n).padStart(2, '0')).join(':');
const weekdayOf = wall => WEEKDAYS[wall.getUTCDay()];
const monthOf = wall => MONTHS[wall.getUTCMonth()];
const yearOf = wall => String(wall.getUTCFullYear());
const dateOf = wall => `${wall.getUTCDate()} ${monthOf(wall)}`;
const dayOf = wall => `${weekdayOf(wall)} ${dateOf(wall)}`;

// The steps of an axis: how each tick is labelled, and the period that it belongs to.
const STEPS = [
  [[1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720], MINUTE, timeOf, dayOf],
  [[1, 2], DAY, wall => `${weekdayOf(wall)} ${wall.getUTCDate()}`,
    wall => `${monthOf(wall)} ${yearOf(wall)}`],
  [[7, 14], DAY, dateOf, yearOf],
  [[1, 3, 6], MONTH, monthOf, yearOf],
  [[12, 24, 60, 120, 600, 1200, 12000], MONTH, yearOf, () => ''],
].flatMap(([sizes, unit, label, period]) => sizes.map(size => ({size, unit, label, period})));

class Clock {
  constructor(zone, now) {
    this.now = now;
    const formatIn = timeZone =>
      new Intl.DateTimeFormat('en', {timeZone, timeZoneName: 'longOffset'});
    try {
      this.format = formatIn(zone.replace(/^posix\//, ''));
      this.zone = zone;
    } catch (unknownZone) {
      this.format = formatIn('UTC');
      this.zone = 'UTC';
    }
    this.offsets = new Map();
  }

  // Clocks change on a quarter of an hour, so one look-up serves all of it.
  offset(instant) {
    const quarter = Math.floor(instant / 900);
    if (!this.offsets.has(quarter)) {
      const [, sign, hours = 0, minutes = 0] =
        /GMT(?:(\D)(\d+):(\d+))?/.exec(this.format.format(quarter * 900000));
      this.offsets.set(quarter, (sign === '+' ? 1 : -1) * (hours * HOUR + minutes * MINUTE));
    }
    return this.offsets.get(quarter);
  }

  wall(instant) {
    return new Date((instant + this.offset(instant)) * 1000);
  }

  // A time that the clocks skip becomes the one just after the change.
  instant(wall) {
    const local = wall.getTime() / 1000;
    const readings = [-DAY, DAY].map(shift => local - this.offset(local + shift));
    const exact = readings.find(instant => instant + this.offset(instant) === local);
    return exact === undefined ? readings[0] : exact;
  }

  // Within half a year of now, the year goes without saying.
  text(instant) {
    const wall = this.wall(instant);
    return Math.abs(instant - this.now) < 6 * MONTH ?
      `${dayOf(wall)} ${timeOf(wall)}` : this.fullText(instant);
  }

  // The time alone, if it is on the same day as `other`.
  textBeside(instant, other) {
    const wall = this.wall(instant);
    return dayOf(wall) === dayOf(this.wall(other)) ? timeOf(wall) : this.text(instant);
  }

  // Of a range of days, the hours would say more than is known.
  rangeText(since, until) {
    return until - since < 2 * DAY || Math.abs(until - this.now) >= 6 * MONTH ?
      `${this.text(since)} to ${this.textBeside(until, since)}` :
      `${dayOf(this.wall(since))} to ${dayOf(this.wall(until))}`;
  }

  fullText(instant) {
    const wall = this.wall(instant);
    return `${dayOf(wall)} ${yearOf(wall)} ${timeOf(wall)}`;
  }

  // Round instants at least `spacing` apart, which reach from `since` to `until` or just beyond.
  ticks(since, until, spacing) {
    const step = STEPS.find(s => s.size * s.unit >= spacing) || STEPS[STEPS.length - 1];
    const first = this.wall(since);
    const length = step.size * step.unit;
    const [index, wallAt] = step.unit === MONTH ?
      [(first.getUTCFullYear() * 12 + first.getUTCMonth()) / step.size,
        n => new Date(new Date(0).setUTCFullYear(0, n * step.size, 1))] :
      [(first.getTime() / 1000 - FIRST_MONDAY) / length,
        n => new Date((n * length + FIRST_MONDAY) * 1000)];

    const ticks = [];
    for (let n = Math.floor(index), at = -Infinity; at < until; n++) {
      const next = this.instant(wallAt(n));
      if (next > at) {
        at = next;
        ticks.push({at, label: step.label(this.wall(at)), period: step.period(this.wall(at))});
      }
    }
    return ticks;
  }
}

const NUMBERS = new Intl.NumberFormat('en', {maximumFractionDigits: 1});
const rounded = number => NUMBERS.format(number < 1000 ? number : Math.round(number));
const hoursText = length => `${rounded(length / HOUR)} h`;

function lengthText(length) {
  if (length < MINUTE) {
    return `${length} s`;
  }
  if (length < HOUR) {
    return `${Math.round(length / MINUTE)} min`;
  }
  return length < 4 * DAY ? hoursText(length) : `${rounded(length / DAY)} days`;
}
