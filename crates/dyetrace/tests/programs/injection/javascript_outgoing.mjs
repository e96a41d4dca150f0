import https from "node:https";
import axios from "axios";
import got from "got";

const FORECASTS = "https://forecasts.example";

export function chosen(req) {
  const { station } = req.query;
  fetch(station); // expect: ssrf
  fetch(`https://${station}/today`); // expect: ssrf
  fetch(new URL(station, FORECASTS)); // expect: ssrf
  fetch(new URL("/today", station).toString()); // expect: ssrf
  axios.get(FORECASTS + station); // expect: ssrf
  axios({ url: station }); // expect: ssrf
  got.post(station); // expect: ssrf
  https.request({ hostname: station, path: "/" }); // expect: ssrf
}

export function fixed(req) {
  const { station } = req.query;
  fetch(`${FORECASTS}/stations/${station}`);
  fetch(process.env.MIRROR + "/stations/" + station);
  axios.get(FORECASTS, { params: { station } });
  axios({ url: FORECASTS, data: station });
  https.request({ hostname: "forecasts.example", path: "/" + station });
  const address = new URL(FORECASTS);
  address.searchParams.set("station", station);
  fetch(address);
  fetch(address.toString());
}

export function checked(req) {
  const address = new URL(req.query.station);
  if (address.protocol === "https:") fetch(address); // expect: ssrf
  if (address.hostname !== "forecasts.example") return;
  fetch(address);
  fetch(address.href);
  fetch(req.query.station);
}
