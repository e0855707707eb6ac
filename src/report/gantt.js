// Drawing the Gantt chart. Each row is an SVG of its own in a table, so that a printer breaks pages
// between rows and repeats the axis.
/* global byId, html, svg, joined, textWidth, lengthText, shop, clock, view, titleOf, lateness,
   worked, weightText, useText, lightUp, drawMarks, pauseText, noteLines, assemblyText,
   hooks */
/* exported drawGantt, drawn, tooltipOf, rowHeading, resourceRows, shownMachines, shownResources,
   xOf, inView, box */
'use strict';

const AXIS_HEIGHT = 34;
const TICK_SPACING = 46;
const PRINT_WIDTH = 1000;

// What is on the screen: the width of the time axis, each booking with its element, and the SVG
// of each row.
const drawn = {width: 1, bookings: new Map(), outages: new Map(), canvases: new Map()};

// Instants out of view stop just past the edge, so that a bar's outline does not show there.
function xOf(instant) {
  const x = (instant - view.since) / (view.until - view.since) * drawn.width;
  return Math.round(Math.min(Math.max(x, -8), drawn.width + 8) * 10) / 10;
}

const inView = (since, until) => until >= view.since && since <= view.until;

function box(className, since, until, y, height) {
  const x = xOf(since);
  return svg('rect', {class: className, x, y, width: Math.max(xOf(until) - x, 1), height});
}

// The longest label that fits: "mould-12/core/30", "mould-12/core", "12/core" or "12".
// Where jobs are numbers, an order's would pass for one.
// It keeps clear of the mark at the end of a stint.
function drawLabel({operation: {job, step}, isPast}, suffix, since, until, y) {
  const left = Math.max(xOf(since), 0);
  const width = Math.min(xOf(until), drawn.width) - left;
  const label = width >= 12 && [
    `${job.id}/${step}`, job.id, job.id.replace(/^\D+/, ''),
    /\D/.test(job.id) && (/(\d+)\D*$/.exec(job.orderId || job.id) || [])[1],
  ].find(text => text && textWidth(text + suffix) + (isPast ? 13 : 3) <= width);
  return label ? svg('text', {x: left + width / 2, y}, label + suffix) : null;
}

function drawBooking(booking, laneHeight) {
  const {bar, use, fitting, status, setupStart, start, end} = booking;
  const y = 4 + booking.lane * laneHeight;
  const height = laneHeight - 2;
  const isLate = !use && status !== 'finished' && lateness(bar.operation.job);
  const amount = use && use.amount !== 1 ? ` \u00d7${use.amount}` : '';
  const drawStretch = ([since, until]) => {
    const shape = box(use && use.isSetup ? 'bar setup' : 'bar', since, until, y, height);
    if (fitting) {
      shape.setAttribute('rx', 6);
    }
    return [
      shape,
      isLate ? box('late', since, until, y - 1, Math.min(3, height - 1)) : null,
      height < 10 ? null : drawLabel(bar, amount, since, until, y + height / 2 + 3.5),
    ];
  };
  const isAside = bar.isPast && bar.status === 'paused';
  const group = svg('g',
    {class: joined(' ', 'work', use && 'booking', bar.priority, status, isAside && 'aside')},
    use || fitting ? null : bar.pauses.map(pause => box('kept', ...pause, y + height / 2 - 1, 2)),
    setupStart === null ? null : worked(booking, setupStart, start)
      .map(stretch => box('setup', ...stretch, y + (height >> 2), height >> 1)),
    worked(booking, start, end).flatMap(drawStretch),
    use || fitting ? null : drawMarks(booking, y, height),
    use || bar.fitter || bar.fittingStart === null ? null :
      box(bar.status === 'finished' ? 'wait' : 'wait unfinished',
        bar.fittingStart, bar.end, y + height + 1, 2));
  drawn.bookings.set(group, booking);
  return group;
}

// A machine's breakdown, or the absence of an operator or tool.
function drawOutage(row, outage, height) {
  const [since, until] = outage;
  if (!inView(since, until === null ? Infinity : until)) {
    return null;
  }
  const shape = box('down', since, until === null ? Infinity : until, 1, height - 2);
  drawn.outages.set(shape, {row, outage});
  return shape;
}

// A path one unit high, for any row to stretch.
function timeOffPath(shifts) {
  let path = '';
  let since = shop.since;
  for (const [start, end] of [...shifts, [shop.calendarsEnd, Infinity]]) {
    if (start > since && inView(since, start)) {
      path += `M${xOf(since)} 0H${xOf(start)}v1H${xOf(since)}z`;
    }
    since = end;
  }
  return path;
}

function drawInstants(top, height) {
  const {end, machineEnd} = view.plan.summary;
  return [['makespan', end], ['machine-end', machineEnd], ['now', shop.now]]
    .filter(([, at]) => at !== null && inView(at, at))
    .map(([name, at]) => svg('path', {class: name, d: `M${xOf(at)} ${top}V${height}`}));
}

function drawGrid(ticks, height) {
  return [false, true].map(major => svg('path', {
    class: major ? 'grid major' : 'grid',
    d: ticks.filter(tick => tick.major === major).map(({x}) => `M${x} 0V${height}`).join(''),
  }));
}

const canvasOf = height =>
  ({height, viewBox: `0 0 ${drawn.width} ${height}`, preserveAspectRatio: 'none'});

const rowTitle = row =>
  joined(' ', titleOf(row), row.capacity && row.capacity !== 1 && `(${row.capacity})`);

function rowHeading(row) {
  return html('th', {scope: 'row', title: joined(', ', rowTitle(row), row.workCenter)},
    row.id, html('span', {}, rowTitle(row).slice(row.id.length)));
}

// A row is a machine, a fitter, an operator or a tool.
function drawRow(row, ticks, timeOff) {
  const bookings = view.plan.bookings.get(row);
  const lanes = bookings.reduce((most, {lane}) => Math.max(most, lane + 1), 1);
  const laneHeight = lanes > 16 ? 5 : lanes > 3 ? 13 : 20;
  const height = lanes * laneHeight + 7;
  if (row.shifts && !timeOff.has(row.shifts)) {
    timeOff.set(row.shifts, timeOffPath(row.shifts));
  }
  const canvas = svg('svg', {class: 'dfjsp-chart', ...canvasOf(height)},
    drawGrid(ticks, height),
    row.outages.map(outage => drawOutage(row, outage, height)),
    bookings
      .filter(({bar, use, setupStart, start, end}) =>
        inView(setupStart === null ? start : setupStart, use || bar.fitter ? end : bar.end))
      .map(booking => drawBooking(booking, laneHeight)),
    row.shifts ? svg('path', {
      class: 'off', d: timeOff.get(row.shifts), transform: `scale(1 ${height})`}) : null,
    drawInstants(0, height));
  drawn.canvases.set(row, canvas);
  return html('tr', {}, rowHeading(row), html('td', {}, canvas));
}

// The table rows of operators and tools, under their heading.
const resourceRows = (rows, columns, legend = null) => rows.length === 0 ? [] : [
  html('tr', {class: 'divider'}, html('th', {colspan: columns}, 'Operators and tools', legend)),
  ...rows,
];

function axisTicks() {
  const spacing = (view.until - view.since) / drawn.width * TICK_SPACING;
  return clock.ticks(view.since, view.until, spacing).map((tick, i, all) =>
    ({...tick, x: xOf(tick.at), major: i === 0 || tick.period !== all[i - 1].period}));
}

function drawAxis(ticks) {
  const axis = byId('axis');
  Object.entries(canvasOf(AXIS_HEIGHT)).forEach(([name, value]) => axis.setAttribute(name, value));
  const periods = ticks.filter(tick => tick.major)
    .map(({x, period}) => ({x: Math.max(x - 14, 0), period}))
    .filter(({x, period}, i, all) =>
      x + 1.3 * textWidth(period) < (i + 1 < all.length ? all[i + 1].x : drawn.width));
  axis.replaceChildren(
    ...periods.map(({x, period}) => svg('text', {class: 'period', x, y: 13}, period)),
    ...ticks
      .filter(({x, label}) => Math.min(x, drawn.width - x) >= textWidth(label) / 2)
      .map(({x, label}) => svg('text', {class: 'tick', x, y: 27}, label)),
    ...drawInstants(AXIS_HEIGHT - 5, AXIS_HEIGHT));
}

const isShown = machine => view.workCenter === null || machine.workCenter === view.workCenter;
const shownMachines = () => shop.machines.filter(isShown);

// Those with work on a machine that is shown. All of their work is drawn, wherever it is.
const shownResources = () => shop.resources.filter(resource =>
  hooks.showsIdleResources && view.workCenter === null ||
  view.plan.bookings.get(resource).some(({bar}) => isShown(bar.machine)));

function drawGantt(forPrint = false) {
  const width = forPrint ? PRINT_WIDTH : byId('chart').clientWidth;
  const labelWidth = Math.ceil([...shop.machines, ...shop.resources].reduce((widest, row) =>
    Math.min(220, width / 4, Math.max(widest, 1.2 * textWidth(rowTitle(row)) + 12)), 64));
  byId('corner').style.width = `${labelWidth}px`;
  drawn.width = Math.max(100, width - labelWidth);
  drawn.bookings.clear();
  drawn.outages.clear();
  drawn.canvases.clear();

  const ticks = axisTicks();
  const timeOff = new Map();
  const drawRows = (all, shown) =>
    (view.routeRows ? all.filter(row => view.routeRows.has(row)) : shown)
      .map(row => drawRow(row, ticks, timeOff));
  drawAxis(ticks);
  byId('rows').replaceChildren(
    ...drawRows(shop.machines, shownMachines()),
    ...resourceRows(drawRows(shop.resources, shownResources()), 2,
      byId('resource-legend').firstElementChild.cloneNode(true)));
  lightUp();
  hooks.afterChart();
}

function useTooltip({bar, use, start, end}) {
  return joined('\n',
    titleOf(bar.operation),
    `${use.isSetup ? 'Setup' : 'Machining'} on ${bar.machine.id}`,
    `Takes ${useText(use)}`,
    `${clock.text(start)} to ${clock.text(end)}`);
}

function barTooltip(bar) {
  const {job, step, ready} = bar.operation;
  const verb = bar.isPast ? 'Worked ' : bar.status === 'paused' ? 'Goes on ' : '';
  const takes = isSetup =>
    [...new Set(bar.uses.filter(use => Boolean(use.isSetup) === isSetup).map(useText))].join(', ');
  return joined('\n',
    titleOf(bar.operation),
    joined(', ',
      joined(' ', `Step ${step} of ${titleOf(job)}`, job.orderId && `(order ${job.orderId})`),
      weightText(job)),
    joined(', ', `On ${bar.machine.id}`, bar.status, bar.priority !== 'normal' && bar.priority,
      !bar.isPast && ['scheduled', 'paused'].includes(bar.status) && ready !== null &&
        (ready ? 'ready' : 'not ready')),
    bar.setupStart !== null &&
      joined(', with ', `Setup from ${clock.text(bar.setupStart)}`, takes(true)),
    joined(', with ', `${verb}${clock.text(bar.start)} to ${clock.text(bar.machineEnd)}`,
      takes(false)),
    bar.fittingStart !== null &&
      joined(' ', 'Fitting', bar.fitter && `by ${bar.fitter.id}`, `until ${clock.text(bar.end)}`),
    pauseText(bar),
    bar.isEstimate && 'No run has planned the rest yet',
    ...noteLines(bar.operation),
    job.shortfall && `The job is ${job.shortfall}`,
    job.partOf !== null && `The job goes into ${assemblyText(job)}`,
    job.cancelled ? 'The job is cancelled' : job.due !== null && joined(', ',
      `Due ${clock.text(job.due)}`, lateness(job) && `${lengthText(lateness(job))} late`));
}

// The text for an element of the chart, or null.
function tooltipOf(element) {
  const booking = drawn.bookings.get(element.closest('.work'));
  if (booking) {
    return booking.use ? useTooltip(booking) : barTooltip(booking.bar);
  }
  if (drawn.outages.has(element)) {
    const {row, outage: [since, until, reason]} = drawn.outages.get(element);
    return joined('\n', `${titleOf(row)} is ${row.absences ? 'absent' : 'down'}`, reason,
      `${clock.text(since)} to ${until === null ? 'further notice' : clock.text(until)}`);
  }
  return null;
}
