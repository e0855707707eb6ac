// Reports wait here until the server has taken them. Each has an entry of its own in the browser's
// storage, so that none is lost to a reload, or to another tab that writes at the same time.
/* global post */
/* exported outbox, patience */
'use strict';

const WAITING = 'dfjsp report ';
const REFUSED = 'dfjsp refused ';
const CLOCK = 'dfjsp clock';

// A weak network may never answer. A breakdown's run and a wait for a lock take less than this.
const PATIENCE_MS = 20000;
const patience = () => ({signal: AbortSignal.timeout(PATIENCE_MS)});

const entriesOf = prefix => Object.keys(localStorage).filter(key => key.startsWith(prefix)).sort()
  .map(key => ({...JSON.parse(localStorage.getItem(key)), key}));

const outbox = {
  // The shop's clock less the device's, which may be set to anything. And the last report's time.
  clock: JSON.parse(localStorage.getItem(CLOCK)) || {offset: 0, last: 0, count: 0},

  setClock(now) {
    this.clock.offset = now - Date.now() / 1000;
    // A database whose clock was put back.
    this.clock.last = this.clock.last > now + 120 ? 0 : this.clock.last;
  },

  // Never before an earlier report, though each setting of the clock can put it back a little.
  now(notBefore = 0) {
    const at = Math.floor(Date.now() / 1000 + this.clock.offset);
    return Math.max(at, this.clock.last, Math.ceil(notBefore));
  },

  add(report) {
    const {count} = JSON.parse(localStorage.getItem(CLOCK)) || this.clock;
    Object.assign(this.clock, {last: report.at, count: count + 1});
    localStorage.setItem(CLOCK, JSON.stringify(this.clock));
    const place = String(count).padStart(12, '0');
    localStorage.setItem(`${WAITING}${place} ${Math.random()}`, JSON.stringify(report));
  },

  waiting: () => entriesOf(WAITING),
  refused: () => entriesOf(REFUSED),
  forget: report => localStorage.removeItem(report.key),

  // In their order. It throws, and keeps the rest, if trying again could help.
  async send(onTaken) {
    for (let report; (report = this.waiting()[0]);) {
      try {
        await post('report', report, {}, patience());
        onTaken(report);
      } catch (failure) {
        if (failure.mayPass || failure.status === 401) {
          throw failure;
        }
        localStorage.setItem(report.key.replace(WAITING, REFUSED),
          JSON.stringify({...report, refusal: failure.message}));
      }
      this.forget(report);
    }
  },
};
