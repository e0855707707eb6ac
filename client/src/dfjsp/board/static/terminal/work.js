// A card for each piece of work, with the buttons that its state allows.
/* global byId, askFor, onTap, send, timeText, station, piecesText, untilText */
/* exported drawWork, applyReport */
'use strict';

const STATE_AFTER = {
  setup: 'setup', start: 'running', resume: 'running', pause: 'paused', finish: 'done',
  fitted: 'done',
};
const OFFERS = {
  'planned': 'Ready, as planned', 'out of order': 'Ready, out of turn', 'paused': 'Paused',
  'other list': 'From another machine',
};

// What the page shows of a report until the server's own state has it.
function applyReport(work, report) {
  const item = work.find(one => one.operation_id === report.operation &&
    (one.activity === 'fitting') === (report.kind === 'fitted'));
  if (item && report.kind === 'pieces') {
    Object.assign(item, {good: report.good, scrap: report.scrap, counted_at: report.at});
  } else if (item) {
    Object.assign(item, {
      state: STATE_AFTER[report.kind], since: report.at, begun_on: item.machine,
      is_paused: report.kind === 'pause' || item.is_paused && report.kind === 'setup',
      offer: report.kind === 'pause' ? 'paused' : item.offer,
    });
  }
}

function sendAbout(item, kind, more = {}) {
  send({kind, operation: item.operation_id, machine: item.machine, ...more},
    Math.max(item.since || 0, item.counted_at || 0));
}

// With `isWhole` the lot is done, so a piece that is scrap is not good.
function askForPieces(item, title, button, good, isWhole = false) {
  const counts = {good, scrap: item.scrap || 0, isWhole};
  askFor({title, note: `${piecesText(item.to_make)} to make.`, button, counts}, answer => {
    sendAbout(item, 'pieces', {good: answer.good, scrap: answer.scrap});
    if (isWhole) {
      sendAbout(item, 'finish');
    }
  });
}

function askToFinish(item) {
  const title = `Finish ${item.operation_id}?`;
  if (item.to_make === 1 && item.good === null) {
    askFor({title, button: 'Finish'}, () => sendAbout(item, 'finish'));
  } else {
    const good = Math.max(item.good || 0, item.to_make - (item.scrap || 0));
    askForPieces(item, title, 'Finish', good, true);
  }
}

// Each is a label, an action, and whether it is the usual one.
function buttonsOf(item, isHere) {
  if (item.activity === 'fitting') {
    const ask = () =>
      askFor({title: `Is the fitting of ${item.operation_id} done?`, button: 'Done'},
      () => sendAbout(item, 'fitted'));
    return item.state === 'machined' ? [['Fitting done', ask, true]] : [];
  }
  if (item.is_outside) {
    return [item.state === 'running' ? ['It is back', () => askToFinish(item), true] :
      ['Sent out', () => sendAbout(item, 'start'), true]];
  }
  if (item.state === 'running') {
    const askWhy = () =>
      askFor({title: `Set ${item.operation_id} aside?`, button: 'Pause', cause: true},
      ({cause}) => sendAbout(item, 'pause', {cause}));
    return [
      ['Pieces', () => askForPieces(item, item.operation_id, 'Save', item.good || 0)],
      ['Pause', askWhy], ['Finish', () => askToFinish(item), true],
    ];
  }
  const isSetUp = item.state === 'setup' && isHere;
  const setsUpFirst = item.has_setup && !isSetUp;
  const [label, kind] = item.is_paused ? ['Resume', 'resume'] : ['Start', 'start'];
  return [
    ...isSetUp ? [] : [['Setup', () => sendAbout(item, 'setup'), setsUpFirst]],
    [label, () => sendAbout(item, kind), !setsUpFirst],
  ];
}

function stateText(item) {
  const since = verb => `${verb} since ${timeText(item.since)}`;
  const state = {
    running: () => item.activity === 'fitting' ? 'On its machine' :
      since(item.is_outside ? 'Out' : 'Running'),
    setup: () => since('Setup'), paused: () => since('Paused'), machined: () => 'To be fitted',
  }[item.state];
  const words = state ? [state()] : item.offer ? [OFFERS[item.offer]] :
    [!item.ready && 'Not here yet', item.starts_at && `Planned for ${timeText(item.starts_at)}`];
  return [item.priority === 'urgent' && 'Urgent', ...words].filter(Boolean).join(' \u00b7 ');
}

// Work that is due on the 5th has until the midnight that ends it, which must not read as the 6th.
// The cards that somebody has opened stay open when the list is drawn again.
const opened = new Set();

function card(item, isOpen) {
  const element = byId('card').content.firstElementChild.cloneNode(true);
  const say = (part, ...words) => {
    element.querySelector(`.${part}`).textContent = words.filter(Boolean).join(' \u00b7 ');
  };
  element.classList.add(item.state, item.priority);
  element.dataset.operation = item.operation_id;
  element.open = isOpen || opened.has(item.operation_id);
  element.firstElementChild.addEventListener('click', event =>
    isOpen ? event.preventDefault() : opened[element.open ? 'delete' : 'add'](item.operation_id));
  say('title', item.operation_id);
  say('state', stateText(item));
  say('what', item.job_name, item.operation_name, item.activity === 'fitting' && 'Fitting',
    station.sort === 'person' && `on ${item.machine}`);
  say('facts', item.order_id && `Order ${item.order_id}`, item.due_at &&
    `due ${untilText(item.due_at, timeText)}`);
  say('pieces', (item.to_make !== 1 || item.good !== null) &&
    `${piecesText(item.good || 0)} of ${piecesText(item.to_make)} pieces`,
  item.scrap && `${piecesText(item.scrap)} scrap`);
  for (const [label, action, isUsual] of buttonsOf(item, item.begun_on === item.machine)) {
    const button = Object.assign(document.createElement('button'),
      {type: 'button', textContent: label, className: isUsual ? 'main' : ''});
    onTap(button, action);
    element.querySelector('.buttons').append(button);
  }
  return element;
}

function drawWork(work, isDown) {
  const open = work.filter(({state, activity}) =>
    state !== 'done' && (state !== 'machined' || activity === 'fitting'));
  const begun = open.filter(({state, activity, begun_on: begunOn, machine}) =>
    activity !== 'fitting' && ['running', 'setup'].includes(state) && begunOn === machine);
  const alone = begun.filter(item => item.runs_alone && item.state === 'running');
  const now = begun.filter(item => !alone.includes(item));
  const next = open.filter(item => item.offer && !begun.includes(item) && !isDown);
  const later = open.filter(item => !begun.includes(item) && !next.includes(item));
  const fill = (id, items, isOpen) => {
    byId(id).hidden = items.length === 0;
    byId(id).lastElementChild.replaceChildren(...items.map((item, i) => card(item, isOpen(i))));
  };
  fill('now', now, () => true);
  fill('next', next, i => i === 0 && now.length === 0);
  fill('alone', alone, () => false);
  fill('later', later, () => false);
  byId('idle').hidden = now.length + next.length > 0 || isDown;
  byId('idle').textContent = later.length === 0 ? 'No work is planned here.' :
    later.some(item => item.ready) ?
      'What is here has to wait: for a shift, a person, a tool, a machine or its time.' :
      'Nothing can begin here just now.';
}
