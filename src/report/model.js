// The data that dfjsp_report() puts in the page, unpacked, and what the reader has chosen of it.
/* global byId, joined, Clock */
/* exported shop, clock, view, loadPlan, titleOf, lateness, worked, weightText, useText,
   byOperation, replaceShop */
'use strict';

const STATUSES = ['scheduled', 'running', 'finished', 'paused', 'blocked', 'cancelled'];
const PRIORITIES = ['normal', 'delayed', 'rework', 'urgent'];

const PLAIN_JOB = {shortfall: null, cancelled: false, partOf: null, partOfStep: null, parts: []};
const PLAIN_OPERATION = {
  pieces: null, countedAt: null, goodShare: null, scrapShare: null, release: null, sendAhead: null,
  mayPause: true,
};

// Only the jobs and operations that are not plain have notes. An assembly may not be on the page.
function readNotes({jobNotes, notes}, jobs, operations) {
  for (const [id, shortfall, cancelled, partOf, partOfStep] of jobNotes) {
    const assembly = jobs.get(partOf);
    const job = Object.assign(jobs.get(id), {shortfall, cancelled, partOf, partOfStep, assembly});
    if (assembly && !cancelled) {
      assembly.parts = [...assembly.parts, job];
    }
  }
  for (const [id, pieces, countedAt, goodShare, scrapShare, ...rules] of notes) {
    const [release, sendAhead, mayPause] = rules;
    Object.assign(operations.get(id),
      {pieces, countedAt, goodShare, scrapShare, release, sendAhead, mayPause});
  }
}

function readShop(data) {
  const calendars = new Map(data.resources.calendars);
  const jobs = new Map(data.charts.jobs.map(([id, name, orderId, orderName, due, weight]) =>
    [id, {id, name, orderId, orderName, due, weight, ...PLAIN_JOB}]));
  const operations = data.charts.operations.map(([id, name, jobId, step, ready]) => {
    const job = jobs.get(jobId);
    const words = joined('\n', id, name, job.id, job.name, job.orderId, job.orderName);
    return {id, name, job, step, ready, words: words.toLowerCase(), ...PLAIN_OPERATION};
  });
  const operationsById = new Map(operations.map(operation => [operation.id, operation]));
  readNotes(data.charts, jobs, operationsById);
  return {
    ...data,
    forecasts: new Map((data.forecast && data.forecast.jobs || []).map(
      ([id, chance, early, likely, safe]) => [id, {id, chance, early, likely, safe}])),
    jobs,
    operations,
    operationsById,
    calendarsEnd: data.resources.calendarsEnd,
    machines: data.resources.machines.map(machine =>
      ({...machine, shifts: calendars.get(machine.calendar), outages: machine.breakdowns})),
    resources: data.resources.operatorsAndTools.map(resource =>
      ({...resource, shifts: calendars.get(resource.calendar), outages: resource.absences})),
    charts: new Map(data.charts.plans.map(chart => [chart.id, chart])),
    firstPlanId: data.charts.plans[0].id,
  };
}

const shop = readShop(JSON.parse(byId('data').textContent));
const clock = new Clock(shop.zone, shop.now);

const view = {
  plan: null,
  since: shop.since,
  until: shop.until,
  job: null,
  routeRows: null,
  search: '',
  workCenter: null,
};

// Newer data takes the place of the old. What the reader has chosen is found again by its id.
function replaceShop(data) {
  const keyOf = row => `${row.absences ? 'resource' : 'machine'} ${row.id}`;
  const chosenRows = view.routeRows && new Set([...view.routeRows].filter(Boolean).map(keyOf));
  Object.assign(shop, readShop(data));
  Object.assign(clock, new Clock(shop.zone, shop.now));
  view.job = view.job && shop.jobs.get(view.job.id) || null;
  view.routeRows = view.job && chosenRows &&
    new Set([...shop.machines, ...shop.resources].filter(row => chosenRows.has(keyOf(row))));
}

function unpackBar(packed) {
  const [operation, machine, fitter, lane, status, machined, priority, start, ...rest] = packed;
  const [setupStart, machineEnd, fittingStart, end] =
    rest.map(offset => offset === null ? null : start + offset);
  return {
    operation: shop.operations[operation],
    machine: shop.machines[machine],
    fitter: shop.machines[fitter],
    status: STATUSES[status || 0],
    priority: PRIORITIES[priority || 0],
    machined, lane, setupStart, start, machineEnd, fittingStart, end,
    isPast: false, pausedAt: null, reason: null, isEstimate: false,
    pauses: [],
    uses: [],
  };
}

// A list for each operation of the things that are its, in the order of their first.
function byOperation(things, barOf) {
  const lists = new Map();
  for (const thing of things) {
    const {operation} = barOf(thing);
    lists.set(operation, [...lists.get(operation) || [], thing]);
  }
  return lists;
}

// A booking is a bar's machining on its machine, its fitting on its fitter, or a stretch of it on
// an operator or tool. Only the last has a `use`. A bar that `isPast` is a stint before a pause.
function loadPlan(id) {
  const chart = shop.charts.get(id);
  const bars = chart.bars.map(unpackBar);
  const bookings = new Map([...shop.machines, ...shop.resources].map(row => [row, []]));
  const barsOf = byOperation(bars, bar => bar);
  const read = new Map();
  for (const [operation, stint, pausedAt, reason, isEstimate] of chart.stints) {
    const index = read.get(operation) || 0;
    Object.assign(barsOf.get(shop.operations[operation])[index],
      {isPast: stint !== null, pausedAt, reason, isEstimate});
    read.set(operation, index + 1);
  }
  const ownBar = operation => barsOf.get(shop.operations[operation]).find(bar => !bar.isPast);
  for (const [operation, since, until] of chart.pauses) {
    const bar = barsOf.get(shop.operations[operation])
      .find(({isPast, start, end}) => isPast && start <= since && until <= end);
    (bar || ownBar(operation)).pauses.push([since, until]);
  }
  for (const packed of chart.bookings) {
    const [operation, place, lane, isSetup, running, skill, amount, start, length] = packed;
    const bar = ownBar(operation);
    const use = {resource: shop.resources[place], isSetup, skill, amount};
    bar.uses.push(use);
    bookings.get(use.resource).push({
      bar, use, fitting: false, status: STATUSES[running], lane, setupStart: null, start,
      end: start + length,
    });
  }
  for (const bar of bars) {
    const {status, machined, lane, setupStart, start, machineEnd, fittingStart, end} = bar;
    bookings.get(bar.machine).push({
      bar, fitting: false, status: machined ? 'finished' : status,
      lane, setupStart, start, end: machineEnd,
    });
    if (bar.fitter && fittingStart !== null) {
      bookings.get(bar.fitter).push({
        bar, fitting: true, status: machined ? status : 'scheduled',
        lane: 0, setupStart: null, start: fittingStart, end,
      });
    }
  }
  bookings.forEach(list => list.sort((a, b) => a.start - b.start));
  return {
    id, bars, bookings,
    summary: chart.summary,
    figures: shop.run && shop.run.plans.find(plan => plan.id === id),
    lateness: new Map(chart.summary.lateJobs.map(([jobId, due, end]) => [jobId, end - due])),
  };
}

// An id with its name, for an order, job, operation or machine.
const titleOf = thing => joined(' ', thing.id, thing.name !== thing.id && thing.name);

// The stretches of a time that are outside a booking's pauses, as [since, until].
function worked({bar, use, fitting}, since, until) {
  const pauses = use || fitting ? [] : bar.pauses.filter(([a, b]) => a < until && b > since);
  return [...pauses, [until]]
    .map(([end], i) => [i === 0 ? since : pauses[i - 1][1], end])
    .filter(([start, end]) => start < end || pauses.length === 0);
}

const weightText = job => job.weight !== 1 && `weight ${job.weight}`;

const useText = ({resource, skill, amount}) =>
  joined(' ', amount !== 1 && `${amount} of`, resource.id, skill !== resource.id && `as ${skill}`);

// Undefined for a job that is not late in the plan shown.
const lateness = job => view.plan.lateness.get(job.id);
