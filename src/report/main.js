// Starts the page, and redraws its parts when the reader chooses another plan or work centre.
/* global byId, fillSelect, shop, view, loadPlan, drawSummary, drawGantt, showFirstView,
   watchViewport, drawRoute, watchChart, setUpPareto, drawPareto, drawLoad, drawLists,
   openListsForPrint, showWholePlan, showsWholePlan, drawKeys */
/* exported choosePlan */
'use strict';

const workCenters = [...new Set(shop.machines.map(machine => machine.workCenter))].filter(Boolean);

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

byId('work-center').hidden = workCenters.length < 2;
fillSelect(byId('work-center'), [['', 'All work centres'], ...workCenters.map(c => [c, c])]);
byId('work-center').addEventListener('change',
  ({target}) => chooseWorkCenter(target.value || null));
addEventListener('beforeprint', () => {
  drawGantt(true);
  openListsForPrint();
});
addEventListener('afterprint', () => drawGantt());
setUpPareto();
watchViewport();
watchChart();

view.plan = loadPlan(shop.firstPlanId);
drawAllButGantt();
showFirstView();
