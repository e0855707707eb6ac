// Finding work in the chart: the search, a job's route, and tooltips.
/* global byId, html, svg, count, joined, lengthText, shop, clock, view, titleOf, lateness,
   drawn, drawGantt, tooltipOf, showTime, jobLink, pauseText, noteLines, assemblyText,
   byOperation, forecastText, hooks */
/* exported lightUp, drawRoute, goToJob, chooseJob, watchChart */
'use strict';

const ROWS_ON_A_SCREEN = 20;

const matches = bar => bar.operation.words.includes(view.search);
const routeOf = job => view.plan.bars.filter(bar => bar.operation.job === job);
const isKin = (a, b) => a === b || a.orderId !== null && a.orderId === b.orderId ||
  a.assembly === b || b.assembly === a;
const foundJobs = () => [...new Set(view.plan.bars.filter(matches).map(bar => bar.operation.job))];

// The operation of an assembly that waits for a part, if it is on the page.
function joinedAt({assembly, partOfStep}) {
  const [first] = routeOf(assembly).map(bar => bar.operation)
    .filter(({step}) => partOfStep === null || step >= partOfStep)
    .sort((a, b) => a.step - b.step);
  return first;
}

// Where a job's bars are on the screen, from left to right.
function stopsOf(job) {
  const origin = byId('chart').getBoundingClientRect();
  const left = byId('axis').getBoundingClientRect().left - origin.left;
  return [...drawn.bookings].filter(([, {bar, use}]) => bar.operation.job === job && !use)
    .sort(([, a], [, b]) => a.start - b.start)
    .map(([group, {bar}]) => {
      const boxes = [...group.querySelectorAll('.bar')].map(shape => shape.getBoundingClientRect());
      const [first, last] = [boxes[0], boxes[boxes.length - 1]];
      const [from, to] = [first.left, last.right].map(x => Math.max(x - origin.left, left));
      return {bar, from, to, y: first.top + first.height / 2 - origin.top};
    });
}

// From the last of `stops` that has begun by then. Where steps overlap, the line drops straight.
function routeLine(stops, next, className = null) {
  const {from, to, y} = stops.filter(stop => stop.from <= next.from).pop() || stops[0];
  const x = Math.max(from, Math.min(to, next.from));
  return svg('path', {class: className, d: `M${x} ${y}L${next.from} ${next.y}`});
}

function drawRouteLines(job) {
  const steps = [...byOperation(stopsOf(job), stop => stop.bar).values()];
  const partLine = part => {
    const operation = joinedAt(part);
    const stops = stopsOf(part);
    const next = stopsOf(part.assembly).find(({bar}) => bar.operation === operation);
    return next && stops.length > 0 ? [routeLine(stops, next, 'part')] : [];
  };
  byId('route-lines').replaceChildren(
    ...steps.flatMap((stops, i) => [
      ...i > 0 ? [routeLine(steps[i - 1], stops[0])] : [],
      ...stops.slice(1).map((stop, k) => routeLine([stops[k]], stop)),
    ]),
    ...[...job.parts, ...job.assembly && !job.cancelled ? [job] : []].flatMap(partLine));
}

// A chosen job goes before a search. Its order, its parts and its assembly stay half lit.
function lightUp() {
  const isLit = bar => view.job ? bar.operation.job === view.job : view.search && matches(bar);
  drawn.bookings.forEach(({bar}, group) => group.classList.toggle('lit', Boolean(isLit(bar))));
  drawn.bookings.forEach(({bar}, group) =>
    group.classList.toggle('half-lit', view.job !== null && isKin(bar.operation.job, view.job)));
  byId('rows').classList.toggle('dimmed', Boolean(view.job || view.search));
  byId('found').textContent = view.search && `${count(foundJobs().length, 'job')} found`;
  byId('route-lines').replaceChildren();
  if (view.job) {
    drawRouteLines(view.job);
  }
}

const stintText = bar => joined('\n',
  joined(' ', bar.isPast ? 'Worked' : bar.status === 'paused' ? 'Goes on' : 'Resumed',
    `${clock.text(bar.start)} to ${clock.textBeside(bar.end, bar.start)} on ${bar.machine.id}`),
  bar.isPast && pauseText(bar));

// One operation, with all of its bars. `before` are those of the one before it.
function routeStep(bars, before) {
  const last = bars[bars.length - 1];
  const {operation, status} = last;
  const sender = before && before[0].operation;
  const overlaps = sender && sender.sendAhead !== null && sender.step < operation.step &&
    bars[0].start < before[before.length - 1].machineEnd;
  const parts = operation.job.parts.filter(part => joinedAt(part) === operation);
  return html('li', {class: status},
    html('b', {}, joined(' ', String(operation.step), operation.name)),
    joined('\n',
      last.pausedAt === null ?
        ` on ${last.machine.id}\n${clock.text(last.start)}\n${clock.text(last.end)}` :
        joined('\n', ` ${status}`, ...bars.map(stintText)),
      last.isEstimate && 'No run has planned the rest yet',
      overlaps && `Overlaps step ${sender.step}`,
      ...noteLines(operation)),
    parts.flatMap((part, i) => [i === 0 ? '\nTakes in ' : ', ', jobLink(part.id, part)]));
}

function drawRoute() {
  const {job} = view;
  byId('route').hidden = !job;
  if (job) {
    const steps = [...byOperation(routeOf(job), bar => bar).values()];
    byId('route').replaceChildren(
      html('p', {},
        html('button', {type: 'button', click: () => chooseJob(null)}, 'Close'),
        html('b', {}, titleOf(job)),
        joined(', ', job.orderId && ` of order ${titleOf({id: job.orderId, name: job.orderName})}`),
        job.due === null ? '. ' : `, due ${clock.text(job.due)}. `,
        lateness(job) ? html('b', {class: 'bad'}, `${lengthText(lateness(job))} late. `) : null,
        job.cancelled ? html('b', {}, 'Cancelled. ') : null,
        job.shortfall && html('b', {class: 'bad'}, `${job.shortfall}. `),
        job.partOf === null ? null : ['Goes into ', jobLink(assemblyText(job), job.assembly), '. '],
        job.cancelled ? null : hooks.howToExplain(job)),
      forecastText(job) || '',
      html('ol', {}, steps.map((bars, i) => routeStep(bars, steps[i - 1]))));
  }
  hooks.afterRoute();
}

function chooseJob(job) {
  view.job = job;
  drawRoute();
  if (view.routeRows && !job) {
    view.routeRows = null;
    drawGantt();
  } else {
    lightUp();
  }
}

// Chooses the job and brings its whole route into view. Rows that would crowd it out are left out.
function goToJob(job) {
  const route = routeOf(job);
  if (route.length === 0) {
    return;
  }
  const rows = shop.machines.length + shop.resources.length;
  view.routeRows = rows <= ROWS_ON_A_SCREEN && view.workCenter === null ? null :
    new Set(view.plan.bars.filter(bar => isKin(bar.operation.job, job))
      .flatMap(bar => [bar.machine, bar.fitter, ...bar.uses.map(use => use.resource)]));
  chooseJob(job);
  const since = route[0].start;
  const until = route.reduce((last, bar) => Math.max(last, bar.end), since);
  if (since < view.since || until > view.until) {
    const length = Math.max(view.until - view.since, 1.1 * (until - since));
    showTime((since + until - length) / 2, length);
  } else {
    drawGantt();
  }
  const first = byId('rows').querySelector('.lit');
  if (first) {
    first.scrollIntoView({block: 'center'});
  }
}

function showTooltip({target, clientX, clientY, buttons}) {
  const tooltip = byId('tooltip');
  const text = buttons ? null : tooltipOf(target);
  tooltip.hidden = text === null;
  if (text !== null) {
    tooltip.textContent = text;
    tooltip.style.left = '0';
    const {offsetWidth, offsetHeight} = tooltip;
    const fitsBelow = clientY + 16 + offsetHeight < innerHeight;
    tooltip.style.left = `${Math.min(clientX + 12, innerWidth - offsetWidth - 24)}px`;
    tooltip.style.top = `${fitsBelow ? clientY + 16 : clientY - 8 - offsetHeight}px`;
  }
}

function watchChart() {
  const rows = byId('rows');
  rows.addEventListener('click', ({target}) => {
    const booking = drawn.bookings.get(target.closest('.work'));
    const job = booking ? booking.bar.operation.job : null;
    chooseJob(job === view.job ? null : job);
  });
  rows.addEventListener('pointermove', showTooltip);
  rows.addEventListener('pointerleave', () => {
    byId('tooltip').hidden = true;
  });
  byId('search').addEventListener('input', ({target}) => {
    view.search = target.value.trim().toLowerCase();
    chooseJob(null);
  });
  byId('search').addEventListener('keydown', ({key}) => {
    const jobs = key === 'Enter' && view.search ? foundJobs() : [];
    if (jobs.length > 0) {
      goToJob(jobs[(jobs.indexOf(view.job) + 1) % jobs.length]);
    }
  });
  addEventListener('keydown', ({key}) => key === 'Escape' && chooseJob(null));
}
