for (const table of document.querySelectorAll("table.results")) {
  const heads = [...table.tHead.rows[0].cells], body = table.tBodies[0], rows = [...body.rows];
  const names = new Intl.Collator("en", {numeric: true});
  heads.forEach((head, column) => {
    for (const row of rows) row.cells[column].dataset.title = head.textContent; // shown on a narrow page
    const button = document.createElement("button");
    button.append(...head.childNodes);
    head.append(button);
    button.addEventListener("click", () => {
      const sign = head.ariaSort === "ascending" ? -1 : 1;
      for (const other of heads) other.ariaSort = null;
      head.ariaSort = sign > 0 ? "ascending" : "descending";
      const keyed = rows.map(row => {
        const text = row.cells[column].textContent;
        return {row, text, number: parseFloat(text.replaceAll(",", ""))};
      });
      const numeric = column > 0 && keyed.some(key => !isNaN(key.number));
      keyed.sort((a, b) => numeric ? isNaN(a.number) - isNaN(b.number) || sign * (a.number - b.number) || 0 : sign * names.compare(a.text, b.text));
      body.append(...keyed.map(key => key.row));
    });
  });
}
addEventListener("beforeprint", () => document.querySelectorAll("details").forEach(fold => fold.open = true));
