// How full each row is in the plan shown. Times are sorted lists of [since, until] apart.
/* global byId, html, DAY, hoursText, shop, clock, view, worked, rowHeading, resourceRows,
   shownMachines, shownResources */
/* exported drawLoad */
'use strict';

const MOST_LOAD_COLUMNS = 32;

function union(spans) {
  const times = [];
  for (const [since, until] of spans.sort((a, b) => a[0] - b[0])) {
    const last = times[times.length - 1];
    if (last && since <= last[1]) {
      last[1] = Math.max(last[1], until);
    } else {
      times.push([since, until]);
    }
  }
  return times;
}

function intersection(a, b) {
  const times = [];
  for (let i = 0, j = 0; i < a.length && j < b.length; a[i][1] < b[j][1] ? i++ : j++) {
    const span = [Math.max(a[i][0], b[j][0]), Math.min(a[i][1], b[j][1])];
    if (span[0] < span[1]) {
      times.push(span);
    }
  }
  return times;
}

function complement(times) {
  return [...times, [Infinity]].map(([since], i) => [i === 0 ? -Infinity : times[i - 1][1], since]);
}

const lengthWithin = (times, span) =>
  intersection(times, [span]).reduce((sum, [since, until]) => sum + until - since, 0);

// `taken` is a list of [times, amount].
function loadCell(open, capacity, taken, span) {
  const available = capacity * lengthWithin(open, span);
  if (available === 0) {
    return html('td', {class: 'closed', title: 'No working time'});
  }
  const busy = taken.reduce((sum, [times, amount]) => sum + amount * lengthWithin(times, span), 0);
  const share = busy / available;
  const cell = html('td', {
    class: share > 0.65 ? 'full' : null, title: `${hoursText(busy)} of ${hoursText(available)}`,
  }, busy > 0 ? String(Math.round(100 * share)) : '\u00b7');
  cell.style.background = `rgba(21, 88, 180, ${share > 0.65 ? share : 0.7 * share})`;
  return cell;
}

// Work side by side takes a subcontractor once, but adds up on an operator or tool.
function loadRow(row, spans) {
  const down = union(row.outages.map(([since, until]) =>
    [since, until === null ? Infinity : until]));
  const open = intersection(row.shifts || [[-Infinity, Infinity]], complement(down));
  const bookings = view.plan.bookings.get(row);
  const stretches = booking =>
    worked(booking, booking.setupStart === null ? booking.start : booking.setupStart, booking.end);
  const taken = row.capacity ?
    bookings.map(({use, start, end}) => [intersection(open, [[start, end]]), use.amount]) :
    [[intersection(open, union(bookings.flatMap(stretches))), 1]];
  return html('tr', {},
    rowHeading(row), spans.map(span => loadCell(open, row.capacity || 1, taken, span)));
}

function drawLoad() {
  const until = Math.min(view.plan.summary.end || shop.until, shop.calendarsEnd);
  const since = shop.now < until ? Math.max(shop.now, shop.since) : shop.since;
  const length = until - since;
  const ticks =
    clock.ticks(since, until, Math.max(length / MOST_LOAD_COLUMNS, Math.min(length / 3, DAY)));
  const columns = ticks.slice(0, -1);
  const spans = columns.map(({at}, i) => [Math.max(at, since), Math.min(ticks[i + 1].at, until)]);
  // The weekday goes, as a column is narrow.
  const heading = ({label, period}, i) => html('th', {title: clock.fullText(spans[i][0])},
    i === 0 || period !== columns[i - 1].period ?
      period.replace(/^\w+ (?=\d+ )| \d{4}$/, '') : '',
    `\n${label.replace(/^\w+ (?=\d+$)/, '')}`);

  const drawRow = row => loadRow(row, [[since, until], ...spans]);

  byId('load').hidden = view.plan.bars.length === 0;
  byId('load-table').replaceChildren(html('table',
    {style: `max-width: ${200 + 90 * ticks.length}px`},
    html('thead', {}, html('tr', {},
      html('th', {}, '\nMachine'), html('th', {}, '\nAll'), columns.map(heading))),
    html('tbody', {},
      shownMachines().map(drawRow),
      resourceRows(shownResources().map(drawRow), spans.length + 2))));
}
