// Finding work in the chart: the search, a job's route, and tooltips.
/* global byId, html, svg, count, joined, lengthText, shop, clock, view, titleOf, lateness,
   drawn, drawGantt, tooltipOf, showTime */
/* exported lightUp, drawRoute, goToJob, watchChart */
'use strict';

const ROWS_ON_A_SCREEN = 20;

const matches = bar => bar.operation.words.includes(view.search);
const routeOf = job => view.plan.bars.filter(bar => bar.operation.job === job);
const isKin = (a, b) => a === b || a.orderId !== null && a.orderId === b.orderId;
const foundJobs = () => [...new Set(view.plan.bars.filter(matches).map(bar => bar.operation.job))];

function drawRouteLines(lit) {
  const origin = byId('chart').getBoundingClientRect();
  const left = byId('axis').getBoundingClientRect().left - origin.left;
  const stops = lit.sort(([, a], [, b]) => a.start - b.start).map(([group]) => {
    const boxes = [...group.querySelectorAll('.bar')].map(bar => bar.getBoundingClientRect());
    const [first, last] = [boxes[0], boxes[boxes.length - 1]];
    const [from, to] = [first.left, last.right].map(x => Math.max(x - origin.left, left));
    return {from, to, y: first.top + first.height / 2 - origin.top};
  });
  byId('route-lines').replaceChildren(...stops.slice(1).map((stop, i) =>
    svg('path', {d: `M${stops[i].to} ${stops[i].y}L${stop.from} ${stop.y}`})));
}

// A chosen job goes before a search. The rest of its order stays half lit.
function lightUp() {
  const isLit = bar => view.job ? bar.operation.job === view.job : view.search && matches(bar);
  const lit = [...drawn.bookings].filter(([group, {bar}]) =>
    group.classList.toggle('lit', Boolean(isLit(bar))));
  drawn.bookings.forEach(({bar}, group) =>
    group.classList.toggle('half-lit', view.job !== null && isKin(bar.operation.job, view.job)));
  byId('rows').classList.toggle('dimmed', Boolean(view.job || view.search));
  byId('found').textContent = view.search && `${count(foundJobs().length, 'job')} found`;
  byId('route-lines').replaceChildren();
  if (view.job) {
    drawRouteLines(lit.filter(([, {use}]) => !use));
  }
}

function routeStep(bar) {
  return html('li', {class: bar.status},
    html('b', {}, joined(' ', String(bar.operation.step), bar.operation.name)),
    ` on ${bar.machine.id}\n${clock.text(bar.start)}\n${clock.text(bar.end)}`);
}

function drawRoute() {
  const {job} = view;
  byId('route').hidden = !job;
  if (job) {
    byId('route').replaceChildren(
      html('p', {},
        html('button', {type: 'button', click: () => chooseJob(null)}, 'Close'),
        html('b', {}, titleOf(job)),
        joined(', ', job.orderId && ` of order ${titleOf({id: job.orderId, name: job.orderName})}`),
        job.due === null ? '. ' : `, due ${clock.text(job.due)}. `,
        lateness(job) ? html('b', {class: 'bad'}, `${lengthText(lateness(job))} late. `) : null,
        'Why it ends then: ',
        html('code', {}, `SELECT * FROM dfjsp_explain('${job.id.replace(/'/g, "''")}');`)),
      html('ol', {}, routeOf(job).map(routeStep)));
  }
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
