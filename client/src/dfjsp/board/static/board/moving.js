// Moving an operation to another time or machine, by dragging its bar or by keyboard.
/* global ask, byId, html, fillSelect, MINUTE, HOUR, DAY, shop, clock, view, drawn, drawGantt,
   bringIntoView, may, live, button, field, showPanel, closePanel, complain, attempt, instantInput,
   instantOf, setInstant, showGhosts, preview, panel */
/* exported beginDrag, beginMove, pinChange */
'use strict';

const DRAG_PIXELS = 5;
const ROUND_LENGTHS = [MINUTE, 5 * MINUTE, 15 * MINUTE, HOUR];

const secondsInAPixel = () => (view.until - view.since) / drawn.width;

// To a round time that is still a step of only a few pixels, and not into the past.
function snapped(start) {
  const step = ROUND_LENGTHS.find(length => length >= 2 * secondsInAPixel()) || HOUR;
  const offset = clock.offset(start);
  return Math.max(Math.round((start + offset) / step) * step - offset,
    Math.ceil(shop.now / MINUTE) * MINUTE);
}

function markRows(machines) {
  drawn.canvases.forEach((canvas, row) => canvas.closest('tr').classList.toggle('refuses',
    machines !== null && (Boolean(row.absences) || !machines.includes(row.id))));
}

const pinChange = (step, machine, start) => ({
  kind: 'set', table: 'operations', key: step.operation_id,
  was: {pinned_machine_id: step.pinned_machine_id, pinned_start: step.pinned_start},
  to: {pinned_machine_id: machine, pinned_start: start},
});

function propose(step, machine, start) {
  const id = step.operation_id;
  preview(pinChange(step, machine, start), `Move ${id} to ${machine}, ${clock.text(start)}?`,
    `${id} is pinned on ${machine}.`);
}

const isMovable = ({bar, use, fitting}) =>
  !use && !fitting && !bar.isPast && ['scheduled', 'paused'].includes(bar.status);

function rowAt(y) {
  return [...drawn.canvases].find(([, canvas]) => {
    const {top, bottom} = canvas.getBoundingClientRect();
    return top <= y && y <= bottom;
  })?.[0];
}

function showWhere(text, {clientX, clientY}) {
  const tooltip = Object.assign(byId('tooltip'), {hidden: false, textContent: text});
  tooltip.style.left = `${Math.min(clientX + 12, innerWidth - 260)}px`;
  tooltip.style.top = `${clientY + 20}px`;
}

// Returns whether this is the start of such a drag. A finger moves only the chosen job's bars,
// since it has to scroll too.
function beginDrag(down) {
  const booking = drawn.bookings.get(down.target.closest('.work'));
  if (!may.plan || live.storedId !== null || !booking || !isMovable(booking) ||
      down.pointerType === 'touch' && booking.bar.operation.job !== view.job) {
    return false;
  }
  const {operation, start, machineEnd} = booking.bar;
  const drag = new AbortController();
  const on = (type, listener, capture = false) =>
    addEventListener(type, listener, {signal: drag.signal, capture});
  const asked = attempt(ask('job', {id: operation.job.id}))
    .then(job => job && job.steps.find(one => one.operation_id === operation.id));
  let machines = [booking.bar.machine.id];
  let target = null;

  function aim(event) {
    const row = rowAt(event.clientY);
    const across = event.clientX - down.clientX;
    const at = Math.abs(across) < DRAG_PIXELS && start >= shop.now ? start :
      snapped(start + across * secondsInAPixel());
    const isTaken = row && !row.absences && machines.includes(row.id);
    target = {row, start: at};
    markRows(machines);
    showGhosts(isTaken ?
      [{id: operation.id, machine: row.id, start: at, end: at + machineEnd - start,
        isMain: true}] : []);
    showWhere(isTaken ? `${row.id}, ${clock.text(at)}` :
      row ? `${row.id} cannot do it` : 'Let go to leave it where it is', event);
  }

  function end() {
    drag.abort();
    live.isHeld = false;
    markRows(null);
    byId('tooltip').hidden = true;
  }

  function cancel(event) {
    event.stopPropagation();
    end();
    showGhosts([]);
  }

  live.isHeld = true;
  asked.then(step => {
    machines = step ? step.machines : machines;
    markRows(target && !drag.signal.aborted ? machines : null);
  });
  on('pointermove', event => {
    if (target ||
      Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) > DRAG_PIXELS) {
      aim(event);
    }
  });
  on('pointercancel', cancel);
  on('keydown', event => event.key === 'Escape' && cancel(event), true);
  on('pointerup', async () => {
    end();
    if (!target) {
      return;
    }
    // The click that ends a drag chooses no job.
    addEventListener('click', event => event.stopPropagation(),
      {capture: true, signal: AbortSignal.timeout(50)});
    const [step, {row}] = [await asked, target];
    const hasMoved = row && (row !== booking.bar.machine || target.start !== start);
    if (step && hasMoved && !row.absences && step.machines.includes(row.id)) {
      propose(step, row.id, target.start);
    } else {
      showGhosts([]);
      if (step && hasMoved) {
        complain(`${row.id} cannot do ${operation.id}. These can: ${step.machines.join(', ')}.`);
      }
    }
  });
  return true;
}

// The same by keyboard: the arrow keys move the outline, or the fields say where.
function beginMove(step) {
  const id = step.operation_id;
  const bar = view.plan.bars.find(one => one.operation.id === id && !one.isPast);
  const length = bar ? bar.machineEnd - bar.start : HOUR;
  const machines = shop.machines.map(row => row.id).filter(one => step.machines.includes(one));
  const machine = html('select', {name: 'machine'});
  const start = instantInput('start', Math.max(step.starts_at || 0, shop.now));
  fillSelect(machine, machines.map(one => [one, one]));
  machine.value = machines.includes(step.machine_id) ? step.machine_id : machines[0];
  start.required = true;

  function show() {
    const at = instantOf(start);
    if (at !== null) {
      bringIntoView(at, at + length);
      markRows(machines);
      showGhosts([{id, machine: machine.value, start: at, end: at + length, isMain: true}]);
      byId('rows').querySelector('.ghost')?.scrollIntoView({block: 'nearest'});
    }
  }

  function onKey(event) {
    const across = {ArrowLeft: -1, ArrowRight: 1}[event.key];
    const down = {ArrowUp: -1, ArrowDown: 1}[event.key];
    if (across) {
      const by = event.shiftKey ? DAY : 8 * secondsInAPixel() < HOUR ? 15 * MINUTE : HOUR;
      setInstant(start, Math.max((instantOf(start) || shop.now) + across * by, shop.now));
    } else if (down) {
      machine.selectedIndex = (machine.selectedIndex + down + machines.length) % machines.length;
    }
    if (across || down) {
      event.preventDefault();
      show();
    }
  }

  const go = html('button', {class: 'main', keydown: onKey}, 'Show what would follow');
  const submit = event => {
    event.preventDefault();
    propose(step, machine.value, instantOf(start));
  };
  Object.assign(view, {routeRows: null, workCenter: null});
  byId('work-center').value = '';
  drawGantt();
  showPanel('move', `Move ${id}`, html('form', {submit, input: show},
    html('p', {class: 'hint'},
      'The left and right arrow keys change the time, and with Shift the day. ' +
      'Up and down change the machine. Enter shows what would follow.'),
    field('Machine', machine), field('Start', start),
    html('p', {class: 'buttons'}, go, button('Drop it', closePanel))), () => {
    markRows(null);
    if (panel.kind !== 'preview') {
      showGhosts([]);
    }
  });
  show();
  go.focus({preventScroll: true});
}
