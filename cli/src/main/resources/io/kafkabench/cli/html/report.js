// Draws the charts from the data in the page, and makes the tables sortable. Text is never inserted as HTML.
(() => {
  const host = document.getElementById('charts');
  const data = JSON.parse(host.dataset.charts);
  const FONT = '12px system-ui, sans-serif';
  const HEIGHT = 250;
  const PRINT_WIDTH = 640;
  const colour = name => getComputedStyle(document.documentElement).getPropertyValue(name).trim();
  const compact = new Intl.NumberFormat('en', {notation: 'compact', maximumSignificantDigits: 4}).format;
  const exact = new Intl.NumberFormat('en', {maximumSignificantDigits: 6}).format;
  const percentile = nines => `${Number((100 - 100 * 10 ** -nines).toFixed(Math.max(0, Math.ceil(nines) - 2)))}%`;
  const add = (parent, tag, properties) => parent.appendChild(Object.assign(document.createElement(tag), properties));

  function annotate(plot, chart) {
    const {ctx, bbox} = plot;
    const position = x => plot.valToPos(x, 'x', true);
    ctx.save();
    ctx.beginPath();
    ctx.rect(bbox.left, 0, bbox.width, bbox.top + bbox.height);
    ctx.clip();
    ctx.fillStyle = ctx.strokeStyle = colour('--muted');
    for (const band of chart.bands) {
      ctx.globalAlpha = 0.25 * band.strength;
      ctx.fillRect(position(band.from), bbox.top, position(band.to) - position(band.from), bbox.height);
    }
    Object.assign(ctx, {globalAlpha: 1, lineWidth: devicePixelRatio, textBaseline: 'bottom', font: `${12 * devicePixelRatio}px system-ui, sans-serif`});
    ctx.setLineDash([3 * devicePixelRatio, 3 * devicePixelRatio]);
    for (const mark of chart.marks.filter(each => each.x >= plot.scales.x.min && each.x < plot.scales.x.max)) {
      const x = position(mark.x);
      ctx.beginPath();
      ctx.moveTo(x, bbox.top);
      ctx.lineTo(x, bbox.top + bbox.height);
      ctx.stroke();
      ctx.textAlign = x > bbox.left + bbox.width * 0.85 ? 'right' : 'left';
      ctx.fillText(mark.label, x, bbox.top - 2);
    }
    ctx.restore();
  }

  // A value between two gaps is not part of any line, so it is drawn as a point.
  function lonePoints(plot, index, shown) {
    const values = plot.data[index];
    if (shown || plot.series[index].spanGaps) return null;
    return [...values.keys()].filter(at => values[at] != null && values[at - 1] == null && values[at + 1] == null);
  }

  function line(chart, each, index) {
    const stroke = colour(each.dashed ? '--muted' : `--line${index % 4}`);
    const series = {label: each.label, stroke, width: 1.75, dash: each.dashed ? [6, 5] : [], spanGaps: chart.kind !== 'Time' || !chart.logY,
      points: {show: chart.kind === 'Points' || chart.x.length < 3, filter: lonePoints, size: 7, fill: stroke},
      value: (_, value) => value == null ? '' : exact(value)};
    if (chart.kind !== 'Bars') return series;
    const width = 0.75 / chart.lines.length;
    const disp = {x0: {unit: 1, values: () => chart.x.map(x => x - 0.375 + index * width)}, size: {unit: 1, values: () => chart.x.map(() => width)}};
    return {...series, fill: stroke, points: {show: false}, paths: uPlot.paths.bars({disp})};
  }

  function xAxis(chart, width) {
    const whole = [1, 2, 5, 10, 20, 50, 100];
    if (chart.kind === 'Percentile') return {incrs: whole, space: 55, values: (_, ticks) => ticks.map(percentile)};
    if (chart.kind !== 'Bars') return {values: (_, ticks) => ticks.map(compact)};
    const longest = Math.max(...chart.labels.map(label => label.length)) * 7 + 12;
    // Names that do not fit under their bars become numbers, and the legend names the bar under the pointer.
    const named = longest < 50 || longest * chart.labels.length < width - 80;
    return {incrs: whole, space: named ? longest : 30, grid: {show: false}, label: chart.xLabel || (named ? undefined : 'Combination, in the order of the table'),
      values: (_, ticks) => ticks.map(at => at in chart.labels ? named ? chart.labels[at] : at + 1 : '')};
  }

  function xRange(chart, _, least, most) {
    if (chart.kind === 'Bars') return [-0.6, chart.x.length - 0.4];
    if (chart.kind === 'Points') return [least - (most - least || least) * 0.08, most + (most - least || most) * 0.08];
    const half = chart.kind === 'Time' ? (chart.x[1] - chart.x[0]) / 2 || 0.5 : 0;
    return [least - half, most + half];
  }

  function draw(card, chart, width) {
    const axis = {stroke: colour('--muted'), font: FONT, labelFont: FONT, labelSize: 18, grid: {stroke: colour('--rule'), width: 1}, ticks: {show: false}};
    const roundLog = (_, ticks) => ticks.map(tick => /^(0\.0*)?1(0*)$/.test(String(tick)) || (ticks.length < 22 && /^(0\.0*)?[25]0*$/.test(String(tick))) ? tick : null);
    const name = x => chart.kind === 'Bars' ? chart.labels[x] : chart.kind === 'Percentile' ? percentile(x) : exact(x);
    return new uPlot({
      width, height: HEIGHT, padding: [20, 14, 0, 0], cursor: {y: false},
      scales: {x: {time: false, range: xRange.bind(null, chart)}, y: chart.logY ? {distr: 3} : {range: (_, least, most) => [0, (most || 1) * 1.08]}},
      axes: [{...axis, size: 28, label: chart.xLabel, ...xAxis(chart, width)},
        {...axis, size: 48, label: chart.yLabel, values: (_, ticks) => ticks.map(tick => tick == null ? '' : compact(tick)), ...chart.logY && {filter: roundLog, grid: {...axis.grid, filter: roundLog}}}],
      series: [{label: 'at', value: (_, x) => x == null ? '' : name(x)}, ...chart.lines.map((each, index) => line(chart, each, index))],
      hooks: {draw: [plot => annotate(plot, chart)]},
    }, [chart.x, ...chart.lines.map(each => each.values.map(value => chart.logY && value != null ? Math.max(value, 0.001) : value))], card);
  }

  let plots = [];
  let chosen = Math.max(0, data.steps.findIndex(step => step.chosen));

  function grid(charts, printing) {
    const parent = add(host, 'div', {className: 'charts'});
    const cards = charts.map(chart => add(add(parent, 'div', {className: 'card'}), 'h3', {textContent: chart.title}));
    cards.forEach((title, i) => plots.push(draw(title.parentNode, charts[i], printing ? PRINT_WIDTH : title.clientWidth)));
  }

  function render(printing) {
    const scrolled = scrollY;
    plots.forEach(plot => plot.destroy());
    plots = [];
    host.replaceChildren();
    if (data.overview.length) {
      add(host, 'h2', {textContent: data.heading ?? 'Across the steps'});
      grid(data.overview, printing);
    }
    if (data.steps.length) {
      const heading = add(host, 'h2', {textContent: data.steps.length > 1 ? 'In detail' : 'Charts'});
      if (data.steps.length > 1) {
        const select = add(heading, 'select', {ariaLabel: 'Step', onchange: () => { chosen = select.selectedIndex; render(false); }});
        data.steps.forEach((step, i) => add(select, 'option', {textContent: step.name, selected: i === chosen}));
      }
      grid(data.steps[chosen].charts, printing);
    }
    scrollTo(0, scrolled);
  }

  // Returns the number to sort by for a formatted cell, such as "1,024", "950ms", "1.2s" or "4.5MiB/s".
  function magnitude(text) {
    const [, number, unit] = /^([\d,.]+)(ms|s|[KMGT]i)?/.exec(text) ?? [];
    return number ? number.replaceAll(',', '') * ({s: 1000, Ki: 2 ** 10, Mi: 2 ** 20, Gi: 2 ** 30, Ti: 2 ** 40}[unit] ?? 1) : -1;
  }

  for (const header of document.querySelectorAll('.sortable th')) {
    const sort = () => {
      const sign = header.ariaSort === 'descending' ? 1 : -1;
      const text = row => row.cells[header.cellIndex].textContent;
      const order = header.classList.contains('number') ? (a, b) => magnitude(a) - magnitude(b) : (a, b) => a.localeCompare(b, 'en', {numeric: true});
      const body = header.closest('table').tBodies[0];
      for (const other of header.parentNode.cells) other.ariaSort = null;
      header.ariaSort = sign > 0 ? 'ascending' : 'descending';
      body.append(...[...body.rows].sort((a, b) => sign * order(text(a), text(b))));
    };
    Object.assign(header, {tabIndex: 0, onclick: sort, onkeydown: event => event.key === 'Enter' && sort()});
  }

  let width = innerWidth;
  addEventListener('resize', () => { if (width !== innerWidth) { width = innerWidth; render(false); } });
  addEventListener('beforeprint', () => render(true));
  addEventListener('afterprint', () => render(false));
  matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => render(false));
  render(false);
})();
