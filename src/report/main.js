// Starts the page, and redraws its parts when the reader chooses another plan or work centre.
/* global byId, fillSelect, shop, view, loadPlan, drawSummary, drawGantt, showFirstView,
   watchViewport, drawRoute, watchChart, setUpPareto, drawPareto, drawLoad, drawLists,
   openListsForPrint, showWholePlan, showsWholePlan, drawKeys, watchPareto, replaceShop, showTime */
/* exported choosePlan, showShop */
'use strict';

function drawAllButGantt() {
  drawSummary();
  drawKeys();
  drawRoute();
  drawPareto();
  drawLoad();
  drawLists();
}

function choosePlan(id) {
  const redraw = showsWholePlan() ? showWholePlan : drawGantt;
  view.plan = loadPlan(id);
  view.routeRows = null;
  drawAllButGantt();
  redraw();
}

function chooseWorkCenter(name) {
  view.workCenter = name;
  view.routeRows = null;
  drawGantt();
  drawLoad();
  drawLists();
}

function takeInShop() {
  const centers = [...new Set(shop.machines.map(machine => machine.workCenter))].filter(Boolean);
  view.workCenter = centers.includes(view.workCenter) ? view.workCenter : null;
  byId('work-center').hidden = centers.length < 2;
  fillSelect(byId('work-center'), [['', 'All work centres'], ...centers.map(c => [c, c])]);
  byId('work-center').value = view.workCenter || '';
  setUpPareto();
  view.plan = loadPlan(shop.firstPlanId);
  drawAllButGantt();
}

// For the board: other data, in the same view.
function showShop(data) {
  const wasEmpty = view.plan.bars.length === 0;
  replaceShop(data);
  takeInShop();
  if (wasEmpty) {
    showFirstView();
  } else {
    showTime(view.since, view.until - view.since);
  }
}

// Once all scripts have run, so that the board has set its hooks.
addEventListener('DOMContentLoaded', () => {
  byId('work-center').addEventListener('change',
    ({target}) => chooseWorkCenter(target.value || null));
  addEventListener('beforeprint', () => {
    drawGantt(true);
    openListsForPrint();
  });
  addEventListener('afterprint', () => drawGantt());
  watchPareto();
  watchViewport();
  watchChart();
  takeInShop();
  showFirstView();
});
