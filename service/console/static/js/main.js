import { apiForm, chooser, dayField, newSeriesForm, newStationForm } from "./forms.js";
import { followJob } from "./jobs.js";
import { loadChart } from "./load-chart.js";
import { keepFresh, onEach } from "./page.js";
import { fillRows } from "./rows.js";
import { smallChart } from "./small-chart.js";
import { uploadForm } from "./upload.js";

onEach("form[data-api]", apiForm);
onEach("form[data-new-series]", newSeriesForm);
onEach("form[data-new-station]", newStationForm);
onEach("form[data-upload]", uploadForm);
onEach("select[data-chooses]", chooser);
onEach("input[data-default]", dayField);
onEach("[data-job]", followJob);
onEach("[data-load-chart]", loadChart);
onEach("[data-small-chart]", smallChart);
fillRows(document);
keepFresh();
