// The work ahead of each machine, operator and tool, to print and hang up.
/* global byId, html, table, linkButton, count, joined, lengthText, clock, view, titleOf,
   lateness, weightText, shownMachines, shownResources, hooks */
/* exported drawLists, openListsForPrint */
'use strict';

// A shop with more bars than this begins with its lists closed, and they are built when opened.
const MOST_BARS_LISTED = 200;
const LIST_COLUMNS = [
  ['Start', 11], ['End', 11], ['Operation', 27], ['Job', 19], ['Due', 11], ['Note', 21]];

const builders = new WeakMap();

function listRow({bar, use, fitting, status, setupStart, start, end}) {
  const {job, ready, pieces, sendAhead} = bar.operation;
  return [
    clock.text(start), clock.text(end), titleOf(bar.operation), titleOf(job),
    job.due === null ? '' : clock.text(job.due),
    joined(', ', fitting && 'fitting',
      use && `${use.isSetup ? 'setup' : 'machining'} on ${bar.machine.id}`,
      use && use.amount !== 1 && `\u00d7${use.amount}`,
      status === 'paused' && status,
      status === 'running' ? status : !fitting && ready && 'ready', !fitting && pieces,
      !fitting && sendAhead !== null && `send ${sendAhead} ahead`,
      job.cancelled && 'job cancelled', weightText(job),
      bar.priority !== 'normal' && bar.priority,
      setupStart !== null && `setup ${clock.textBeside(setupStart, start)}`,
      lateness(job) && `job ${lengthText(lateness(job))} late`),
  ];
}

// The machine is named in the table's head, which a printer repeats on each page.
function listTable(machine, queue) {
  const list = table(LIST_COLUMNS.map(([heading]) => heading), queue.map(listRow));
  list.prepend(html('colgroup', {},
    LIST_COLUMNS.map(([, width]) => html('col', {style: `width: ${width}%`}))));
  list.tHead.prepend(html('tr', {class: 'machine'},
    html('th', {colspan: LIST_COLUMNS.length}, titleOf(machine))));
  list.createCaption().append('Do not wait for work that has not arrived. Take the next that has.');
  return list;
}

function printOne(details) {
  const mark = on => {
    document.body.classList.toggle('one-list', on);
    details.classList.toggle('printing', on);
  };
  mark(true);
  addEventListener('afterprint', () => mark(false), {once: true});
  print();
}

function machineList([machine, queue]) {
  const details = html('details', {},
    html('summary', {},
      html('b', {}, titleOf(machine)),
      html('span', {}, ` ${count(new Set(queue.map(({bar}) => bar)).size, 'operation')}`),
      linkButton('Print', () => printOne(details))));
  const build = () => {
    if (details.children.length === 1) {
      details.append(listTable(machine, queue));
    }
  };
  builders.set(details, build);
  details.addEventListener('toggle', build);
  if (view.plan.bars.length <= MOST_BARS_LISTED) {
    details.open = true;
    build();
  }
  return details;
}

function drawLists() {
  const queueOf = row => view.plan.bookings.get(row).filter(b => b.status !== 'finished');
  const rows = hooks.showsLists ? [...shownMachines(), ...shownResources()] : [];
  const queues = rows.map(row => [row, queueOf(row)]).filter(([, queue]) => queue.length > 0);
  byId('lists').hidden = queues.length === 0;
  byId('machine-lists').replaceChildren(...queues.map(machineList));
}

function openListsForPrint() {
  const lists = byId('machine-lists');
  const chosen = lists.querySelector('.printing');
  const closed = (chosen ? [chosen] : [...lists.children]).filter(details => {
    builders.get(details)();
    return !details.open;
  });
  const setOpen = open => closed.forEach(details => details.toggleAttribute('open', open));
  setOpen(true);
  addEventListener('afterprint', () => setOpen(false), {once: true});
}
