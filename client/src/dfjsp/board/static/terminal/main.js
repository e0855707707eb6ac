// Keeps the terminal up to date, and its reports moving.
/* global ask, outbox, patience, byId, askFor, onTap, drawWork, applyReport */
/* exported send, timeText */
'use strict';

const ASK_EVERY_MS = 4000;

const address = new URLSearchParams(location.search);
const sort = address.has('person') ? 'person' : 'machine';
const station = {sort, id: address.get(sort) || ''};
const WHO = `dfjsp who ${station.id}`;
// By the station's kind.
const OUTAGE_WORDS = {
  machine: {down: 'Machine down', up: 'Machine works again', isDown: 'Down'},
  subcontractor: {down: 'Takes no work', up: 'Takes work again', isDown: 'Closed'},
};
const PERSON_WORDS = {down: 'I am away', up: 'I am back', isDown: 'Away'};

let state = null;
// Those that the server has taken since it gave that state.
let taken = [];
let trouble = null;
let drawnAs = '';

const outageWords = () => OUTAGE_WORDS[state.kind] || PERSON_WORDS;

function timeText(instant) {
  const write = (at, parts) => {
    try {
      return new Date(at * 1000).toLocaleString('en-GB', {...parts, timeZone: state.zone});
    } catch (unknownZone) {
      return new Date(at * 1000).toLocaleString('en-GB', parts);
    }
  };
  const day = {weekday: 'short', day: 'numeric', month: 'short'};
  const isToday = write(instant, day) === write(outbox.now(), day);
  return write(instant, {...isToday ? {} : day, hour: '2-digit', minute: '2-digit'});
}

const isOurs = report => report.sort === sort && report.id === station.id;

function drawTrouble() {
  const waiting = outbox.waiting().length;
  const kept = waiting === 1 ? '1 report is kept, and is sent with its true time.' :
    waiting > 1 ? `${waiting} reports are kept, and are sent with their true times.` :
      state && trouble && trouble.mayPass ? 'You can go on reporting.' : '';
  byId('offline').hidden = !trouble;
  byId('offline').textContent = trouble &&
    `${trouble.mayPass ? 'No connection.' : trouble.message} ${kept}`;
  byId('signed-out').hidden = !trouble || trouble.status !== 401;
  byId('refused').replaceChildren(...outbox.refused().map(report => {
    const [banner, text, button] = ['p', 'span', 'button'].map(tag => document.createElement(tag));
    banner.className = 'banner bad';
    text.textContent = `Not saved: ${report.kind} of ${report.operation || report.id} at ` +
      `${timeText(report.at)}. ${report.refusal}`;
    button.textContent = 'OK';
    onTap(button, () => {
      outbox.forget(report);
      draw();
    });
    banner.append(text, button);
    return banner;
  }));
}

function drawOutage(outage) {
  const {down, up, isDown} = outageWords();
  byId('down').hidden = !outage;
  byId('down').textContent = outage && [
    `${isDown} since ${timeText(outage.starts_at)}`,
    outage.ends_at && `until ${timeText(outage.ends_at)}`, outage.cause,
  ].filter(Boolean).join(', ');
  Object.assign(byId('outage'),
    {hidden: false, textContent: outage ? up : down, className: outage ? 'main' : 'danger'});
  (outage ? byId('down') : byId('who')).after(byId('outage'));
}

function drawPeople() {
  const select = byId('who').firstElementChild;
  if (select.length !== state.people.length + 1) {
    select.replaceChildren(new Option('Not said', ''),
      ...state.people.map(id => new Option(id, id)));
    select.value = state.people.includes(localStorage.getItem(WHO)) ? localStorage.getItem(WHO) :
      '';
  }
  byId('who').hidden = state.people.length === 0;
}

function currentOutage(reports) {
  const last = reports.filter(report => isOurs(report) &&
    ['down', 'up'].includes(report.kind)).pop();
  const stored = state.outages.find(outage => outage.starts_at <= outbox.now());
  return last ? last.kind === 'down' && {starts_at: last.at, cause: last.cause} : stored;
}

// Only when something has changed, so that no button is replaced under a thumb.
function draw() {
  const reports = [...taken, ...outbox.waiting()];
  const work = state &&
    state.work.map(item => ({...item, is_outside: state.kind === 'subcontractor'}));
  const outage = state && currentOutage(reports);
  if (state) {
    reports.forEach(report => applyReport(work, report));
  }
  const drawing = JSON.stringify([work, outage || null, state && state.people,
    trouble && [trouble.message, reports.length], outbox.refused()]);
  if (drawing !== drawnAs) {
    drawnAs = drawing;
    drawTrouble();
    if (state) {
      byId('station-name').textContent = state.name === station.id ? '' : state.name;
      drawPeople();
      drawOutage(outage);
      drawWork(work, Boolean(outage));
    }
  }
}

let isBusy = false;

async function keepUp() {
  if (isBusy) {
    return;
  }
  isBusy = true;
  try {
    do {
      await outbox.send(report => taken.push(report));
      state = await ask('terminal', {[sort]: station.id}, patience());
      taken = [];
      outbox.setClock(state.now);
    } while (outbox.waiting().length > 0);
    trouble = null;
  } catch (failure) {
    trouble = failure;
  }
  isBusy = false;
  draw();
}

function send(report, notBefore) {
  const operator = sort === 'person' ? station.id : byId('who').firstElementChild.value;
  outbox.add({...station, operator, ...report, at: outbox.now(notBefore)});
  draw();
  keepUp();
}

onTap(byId('outage'), () => {
  const outage = currentOutage([...taken, ...outbox.waiting()]);
  const title = `${station.id}: ${byId('outage').textContent}?`;
  askFor({title, note: 'The shop is planned again.', button: 'Yes', isGrave: !outage,
    cause: !outage},
    ({cause}) => send({kind: outage ? 'up' : 'down', cause}, outage ? outage.starts_at : 0));
});
byId('who').addEventListener('change', ({target}) => localStorage.setItem(WHO, target.value));
document.title = byId('station').textContent = station.id;
addEventListener('online', keepUp);
document.addEventListener('visibilitychange', keepUp);
setInterval(() => (!document.hidden || outbox.waiting().length > 0) && keepUp(), ASK_EVERY_MS);
keepUp();
