// A job's panel, and what a planner can do there. It also opens for a job that has no bar.
/* global ask, post, byId, html, joined, shop, view, chooseJob, goToJob, may, live, button, field,
   panel, showPanel, closePanel, showDialog, attempt, keep, preview, beginMove, instantInput,
   instantOf, standingOf, stepText, reasonsOf, forecastOf, quotationOf, pinChange, isPinned */
/* exported openJob, followChosenJob, refreshJob, drawJob */
'use strict';

// The open job: its id, and the server's answers about it. `hadBar` if the chart had chosen it.
let shown = null;

const setJob = (job, to) => ({
  kind: 'set', table: 'jobs', key: job.job_id, to,
  was: Object.fromEntries(Object.keys(to).map(name => [name, job[name]])),
});

function editJob(job) {
  const due = instantInput('due', job.due_at);
  const dueAsShown = due.value;
  const weight = html('input',
    {type: 'number', name: 'weight', min: 0, max: 1e6, step: 'any', value: job.weight,
      required: ''});
  due.autofocus = true;
  async function submit(event) {
    event.preventDefault();
    const to = {
      ...due.value === dueAsShown ? {} : {due_at: instantOf(due)},
      ...Number(weight.value) === job.weight ? {} : {weight: Number(weight.value)},
    };
    const done = `${job.job_id} is changed. The next run plans for that.`;
    if (Object.keys(to).length === 0 || await attempt(keep(setJob(job, to), done))) {
      byId('dialog').close();
    }
  }
  showDialog(`Change ${job.job_id}`, html('form', {submit},
    field('Due', due), field('Weight', weight),
    html('p', {class: 'hint'}, 'With a weight of 2, an hour of its lateness counts as two.'),
    html('p', {class: 'buttons'}, html('button', {class: 'main'}, 'Save'))));
}

function jobButtons(job) {
  const id = job.job_id;
  const flag = (text, to, done) =>
    button(text, () => attempt(keep(setJob(job, to), `${id} ${done}.`)));
  if (job.cancelled) {
    return [flag('Bring it back', {cancelled: false}, 'is back')];
  }
  return [
    job.urgent ? flag('Not urgent', {urgent: false}, 'is no longer urgent') : button('Make urgent',
      () => preview(setJob(job, {urgent: true}), `Make ${id} urgent?`, `${id} is urgent.`)),
    job.on_hold ? flag('Release', {on_hold: false}, 'is released') :
      flag('Hold', {on_hold: true}, 'is on hold'),
    flag('Cancel job', {cancelled: true}, 'is cancelled'),
    button('Due date, weight', () => editJob(job)),
  ];
}

function stepButtons(step) {
  const id = step.operation_id;
  const unpin = () => attempt(keep(pinChange(step, null, null), `${id} is unpinned.`));
  // Even where it stands, a pin can push aside work that is behind its plan.
  const pin = () => preview(pinChange(step, step.machine_id, step.starts_at),
    `Pin ${id} where it is?`, `${id} is pinned on ${step.machine_id}.`);
  const isPlanned = ['scheduled', 'paused'].includes(step.status) && step.starts_at !== null;
  const buttons = [
    isPlanned && button('Move', () => beginMove(step)),
    isPinned(step) ? button('Unpin', unpin) : isPlanned && button('Pin', pin),
  ].filter(Boolean);
  buttons.forEach(one => one.setAttribute('title', id));
  return html('span', {class: 'buttons'}, buttons);
}

async function quote() {
  const mine = shown;
  mine.quotation = null;
  drawJob();
  mine.quotation = await attempt(post('quotation', {id: mine.id}));
  drawJob();
}

// The quoted date holds on that condition.
function acceptButton(job, {safe_end: due}) {
  const accept = () => attempt(keep(setJob(job, {on_hold: false, due_at: due}),
    `${job.job_id} is released. Replan, so that it gets its place by its due date.`));
  return due === null ? null :
    html('p', {class: 'buttons'}, button('Release it with this due date', accept));
}

function outlook({job, forecast, quotation}) {
  const wait = html('p', {class: 'hint'}, 'Working it out\u2026');
  if (!job.on_hold) {
    return [html('h3', {}, 'Forecast'), ...forecast ? forecastOf(forecast) : [wait]];
  }
  return !may.plan ? [] : [
    html('h3', {}, 'Quotation'),
    ...quotation ? [...quotationOf(quotation), acceptButton(job, quotation)] :
      [quotation === null ? wait : button('Quote a date', quote)],
  ];
}

function drawJob() {
  if (!shown || !shown.job || ![null, 'job'].includes(panel.kind)) {
    return;
  }
  const {job, reasons} = shown;
  const drawing = JSON.stringify({...shown, drawing: null, hadBar: null});
  if (drawing === shown.drawing && panel.kind === 'job') {
    return;
  }
  shown.drawing = drawing;
  const isOpen = !['finished', 'cancelled'].includes(job.status);
  const mayChange = may.plan && job.status !== 'finished';
  showPanel('job', joined(' ', job.job_id, job.job_name), html('div', {},
    standingOf(job),
    mayChange ? html('p', {class: 'buttons'}, jobButtons(job)) : null,
    isOpen ? outlook(shown) : null,
    html('h3', {}, 'Route'),
    html('ol', {}, job.steps.map(step => html('li', {class: step.status},
      mayChange ? stepButtons(step) : null,
      html('b', {}, joined(' ', String(step.step), step.operation_name)), `\n${stepText(step)}`))),
    isOpen && reasons ? [
      html('h3', {}, job.planned_end === null ? 'Why it is not planned' : 'Why it ends then'),
      ...reasonsOf(reasons),
    ] : null,
  ), () => {
    // A move or a preview only borrows the panel.
    if (panel.kind === null || panel.kind === 'compare') {
      shown = null;
      chooseJob(null);
    }
  });
}

async function refreshJob() {
  const mine = shown;
  if (!mine) {
    return;
  }
  const query = {id: mine.id};
  const isNew = !mine.job;
  const job = await (isNew ? attempt(ask('job', query)) : ask('job', query).catch(() => mine.job));
  const hasChanged = JSON.stringify(job) !== JSON.stringify(mine.job);
  mine.job = job;
  drawJob();
  if (job && hasChanged) {
    mine.quotation = undefined;
    const take = (name, promise) => promise.then(answer => {
      mine[name] = answer;
      drawJob();
    }, () => {});
    take('reasons', ask('reasons', query).then(answer => answer.reasons));
    if (!job.on_hold) {
      take('forecast',
        ask('forecast', query).catch(({message}) => ({likely_end: null, note: message})));
    }
  }
}

// After the report's own scripts have chosen a job, or none. A job that leaves the chart, by a
// hold for example, keeps its panel.
function followChosenJob() {
  const id = view.job && view.job.id;
  if (live.storedId !== null) {
    return;
  }
  if (id !== null && id !== shown?.id) {
    shown = {id};
    if (panel.kind === 'move') {
      closePanel();
    }
    refreshJob();
  } else if (id === null && shown && shop.jobs.has(shown.id) && shown.hadBar) {
    shown = null;
    if (panel.kind === 'job') {
      closePanel();
    }
  }
  if (shown) {
    shown.hadBar = id !== null;
  }
}

async function openJob(id) {
  if (shop.jobs.has(id)) {
    goToJob(shop.jobs.get(id));
  } else {
    chooseJob(null);
    shown = {id};
  }
  await refreshJob();
  byId('panel').focus({preventScroll: true});
}
