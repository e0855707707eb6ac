// The run's plans, as a plot and a table. Choosing one shows it in the rest of the page.
/* global byId, html, svg, table, linkButton, fillSelect, joined, HOUR, hoursText, shop, view,
   choosePlan, hooks */
/* exported watchPareto, setUpPareto, drawPareto */
'use strict';

const OBJECTIVES = {
  makespan: 'Makespan',
  tardiness: 'Tardiness',
  instability: 'Instability',
  dueDeviation: 'Due deviation',
};
const PLOT = {left: 56, right: 504, top: 12, bottom: 252};

let plans = [];

const planTitle = plan =>
  joined(', ', `Plan ${plan.id}`, plan.applied ? 'applied' : plan.selected && 'selected');

// Round ticks around an objective's values, and where a value lies between two pixels.
function scaleOf(objective, from, to) {
  const hours = plans.map(plan => plan[objective] / HOUR);
  const [least, most] = [Math.min(...hours), Math.max(...hours)];
  const rough = Math.max((most - least || most || 5) / 5, 0.1);
  const unit = 10 ** Math.floor(Math.log10(rough));
  const step = [1, 2, 5, 10].map(n => n * unit).find(s => s >= rough);
  const first = Math.floor(least / step);
  const steps = Math.max(Math.ceil(most / step) - first, 1);
  return {
    ticks: Array.from({length: steps + 1}, (_, i) => (first + i) * step * HOUR),
    place: value => from + (to - from) * (value / HOUR / step - first) / steps,
  };
}

function drawPlot() {
  const [xObjective, yObjective] = [byId('pareto-x').value, byId('pareto-y').value];
  const x = scaleOf(xObjective, PLOT.left + 10, PLOT.right - 10);
  const y = scaleOf(yObjective, PLOT.bottom - 10, PLOT.top);
  const point = plan => svg('circle', {
    'class': plan.id === view.plan.id ? 'shown' : plan.applied ? 'applied' : null,
    'cx': x.place(plan[xObjective]), 'cy': y.place(plan[yObjective]), 'r': 6,
    'data-plan': plan.id, 'click': () => pickPlan(plan),
  }, svg('title', {}, joined('\n', planTitle(plan),
    ...Object.entries(OBJECTIVES).map(([key, name]) => `${name} ${hoursText(plan[key])}`))));

  byId('pareto-plot').replaceChildren(
    ...x.ticks.flatMap(value => [
      svg('path', {class: 'grid', d: `M${x.place(value)} ${PLOT.top}V${PLOT.bottom}`}),
      svg('text', {class: 'tick', x: x.place(value), y: PLOT.bottom + 14}, hoursText(value))]),
    ...y.ticks.flatMap(value => [
      svg('path', {class: 'grid', d: `M${PLOT.left} ${y.place(value)}H${PLOT.right}`}),
      svg('text', {class: 'tick y', x: PLOT.left - 4, y: y.place(value) + 3}, hoursText(value))]),
    ...plans.filter(plan => plan.id !== view.plan.id).map(point),
    point(view.plan.figures));
}

function drawPlanTable() {
  const headings = ['', ...Object.values(OBJECTIVES), 'Planned late', 'Moved'];
  const list = table(headings, plans.map(plan => [
    linkButton(planTitle(plan), null),
    ...Object.keys(OBJECTIVES).map(key => hoursText(plan[key])),
    String(plan.lateJobs), String(plan.moved)]));
  plans.forEach((plan, i) =>
    list.tBodies[0].rows[i].addEventListener('click', () => pickPlan(plan)));
  byId('pareto-table').replaceChildren(list);
}

function drawApplyCall(plan) {
  byId('apply').replaceChildren(html('span', {}, hooks.howToApply(plan, shop.charts.has(plan.id))));
}

function pickPlan(plan) {
  if (shop.charts.has(plan.id)) {
    choosePlan(plan.id);
  } else {
    drawApplyCall(plan);
    hooks.fetchPlan(plan.id);
  }
}

function drawPareto() {
  if (plans.length > 0) {
    drawPlot();
    drawApplyCall(view.plan.figures);
    byId('plan').value = view.plan.id;
    plans.forEach((plan, i) => byId('pareto-table').querySelector('tbody').rows[i]
      .classList.toggle('shown', plan.id === view.plan.id));
  }
}

// The plot begins with the first two objectives in which the plans differ.
function setUpPareto() {
  const hasSamePlans = shop.run && plans.length > 0 && plans[0].id === shop.run.plans[0].id;
  plans = shop.run ? shop.run.plans : [];
  byId('pareto').hidden = plans.length === 0;
  byId('pareto-plot').parentNode.hidden = plans.length < 2;
  byId('plan').hidden = shop.charts.size < 2;
  const differs = key => plans.some(plan => plan[key] !== plans[0][key]);
  const keys = Object.keys(OBJECTIVES).sort((a, b) => differs(b) - differs(a));
  if (!hasSamePlans) {
    ['pareto-x', 'pareto-y'].forEach((id, i) => {
      fillSelect(byId(id), Object.entries(OBJECTIVES));
      byId(id).value = keys[i];
    });
  }
  fillSelect(byId('plan'),
    plans.filter(plan => shop.charts.has(plan.id)).map(plan => [plan.id, planTitle(plan)]));
  drawPlanTable();
}

function watchPareto() {
  byId('pareto-x').addEventListener('change', drawPlot);
  byId('pareto-y').addEventListener('change', drawPlot);
  byId('plan').addEventListener('change', ({target}) => choosePlan(Number(target.value)));
}
