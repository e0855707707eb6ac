// What the board draws over the report's chart: where work would go, and which is pinned.
/* global byId, svg, drawn, box, inView, xOf, live */
/* exported showGhosts, drawOverChart */
'use strict';

// Each has an operation's id, a machine's id, a start and an end. The main one is being moved.
let ghosts = [];

function drawGhosts() {
  byId('rows').querySelectorAll('.ghost').forEach(shape => shape.remove());
  const canvases = new Map([...drawn.canvases].filter(([row]) => !row.absences)
    .map(([row, canvas]) => [row.id, canvas]));
  for (const {machine, start, end, isMain} of ghosts.filter(one => inView(one.start, one.end))) {
    canvases.get(machine)?.append(box(isMain ? 'ghost main' : 'ghost', start, end, 2, 22));
  }
  const leaving = new Set(ghosts.map(({id}) => id));
  drawn.bookings.forEach(({bar}, group) =>
    group.classList.toggle('leaving', !bar.isPast && leaving.has(bar.operation.id)));
  byId('rows').classList.toggle('trying', ghosts.length > 0);
}

function showGhosts(list) {
  ghosts = list;
  drawGhosts();
}

function drawOverChart() {
  const pinned = new Set(live.beside.pinned);
  drawn.bookings.forEach(({bar, use, fitting, start, lane}, group) => {
    if (!use && !fitting && !bar.isPast && pinned.has(bar.operation.id) && inView(start, start)) {
      group.append(svg('circle', {class: 'pin', cx: xOf(start) + 2, cy: 5 + 20 * lane, r: 4}));
    }
  });
  drawGhosts();
}
