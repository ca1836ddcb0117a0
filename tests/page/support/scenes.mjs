// The walks through the page that screenshots.mjs photographs. Together they reach every state.

import { withDisplayName } from "./gate.mjs";
import { AWKWARD_NAMES, ROAD, SLOW_PROOF, TOWN, chain, manyWays, numbered } from "./networks.mjs";
import { World } from "./world.mjs";

const ANN_TO_DEE = { source: "ann.example", target: "dee.example" };
const ALONG_THE_ROAD = { source: "stop1.example", target: "stop12.example" };
const GENERATED = ["--generate", 2000, "--shape", "young"];
const IN_VIEW = { fullPage: false };

async function paths({ context, open, shoot }) {
  const world = await World.ofService(context, { follows: TOWN, mock: ["--discreet", "fay"] });
  world.gate.rewrite = withDisplayName("bo.example", "Bo Diddley");
  const tab = await open(world.url());
  await tab.from.waitFor();
  await shoot(tab, "empty");
  await tab.ask("ann.example", "cy.example");
  await tab.answers(/2 hops/);
  await shoot(tab, "three-people");
  await tab.ask(ANN_TO_DEE.source, ANN_TO_DEE.target);
  await tab.press("Show all shortest paths");
  await tab.button("Show only one path").waitFor();
  await shoot(tab, "all-paths");
  await tab.person("bo.example").click();
  await tab.shows(tab.card, /Diddley/);
  await shoot(tab, "card", IN_VIEW);
  await tab.press("Find a way without them");
  await tab.person("unnamed 1").click();
  await shoot(tab, "without-and-unnamed", IN_VIEW);
  await tab.to.fill("c");
  await tab.shows(tab.page.getByRole("option"), /cleo/);
  await tab.to.press("ArrowDown");
  await shoot(tab, "completion", IN_VIEW);
  await tab.to.press("Escape");
  await tab.ask("ann.example", "nobody.example");
  await tab.answers(/not found/i);
  await shoot(tab, "not-found");
  await tab.ask("ann.example", "zoe.example");
  await tab.answers(/No path/);
  await shoot(tab, "no-path");
  await tab.ask("ann.example", "bo.example");
  await tab.answers(/Failed/);
  await shoot(tab, "bad-question");
}

async function searching({ context, open, shoot }) {
  const world = await World.ofService(context, { follows: ROAD, serve: ["--rate", "12/1h"] });
  world.gate.allow(6);
  const tab = await open(world.url(ALONG_THE_ROAD));
  await tab.reads("None is shorter than", /hops/);
  await shoot(tab, "searching");
  const other = await open(world.url({ source: "stop5.example", target: "stop7.example" }));
  await other.reads("Requests spent", /\d/);
  await shoot(other, "second-tab");
  await other.press("Stop");
  world.gate.open();
  await tab.shows(tab.progress, /quota/);
  await shoot(tab, "quota-wait");
  await tab.press("Stop");
  await tab.answers(/Stopped/);
  await shoot(tab, "stopped");
  await tab.press("Continue");
  await tab.shows(tab.progress, /quota/);
  await world.stopServer();
  await tab.shows(tab.page.getByRole("alert"), /not answering/);
  await shoot(tab, "server-gone");
  await world.startServer();
  await tab.shows(tab.page.getByRole("alert"), /out of date/);
  await shoot(tab, "wrong-token");
  await tab.page.goto(world.address.origin);
  await tab.shows(tab.page.getByRole("alert"), /lacks/);
  await shoot(tab, "no-token");
}

async function proving({ context, open, shoot }) {
  const world = await World.ofService(context, { follows: SLOW_PROOF });
  await world.storeLinks("ann", "bo", "cy", "cleo", "dee");
  world.gate.allow(2);
  const tab = await open(world.url(ANN_TO_DEE));
  await tab.reads("Best path so far", "4 hops");
  await shoot(tab, "best-so-far");
  await tab.press("Stop");
  await tab.answers(/Stopped/);
  await shoot(tab, "stopped-with-path");
}

async function failures({ context, open, shoot }) {
  const world = await World.ofService(context, { follows: TOWN, mock: ["--token", "secret"] });
  const tab = await open(world.url(ANN_TO_DEE));
  await tab.button("Try again").waitFor();
  await shoot(tab, "service-refuses");
  await tab.page.goto(world.url({ study: "brokers", group: "0123456789abcdef" }));
  await tab.answer.waitFor();
  await shoot(tab, "list-gone");
  await tab.press("Remove");
  await tab.chooseFile("photo.png", Buffer.from("89504e470d0a1a0a0000000d49484452", "hex"));
  await tab.shows(tab.page.getByRole("alert"), /photo/);
  await shoot(tab, "bad-file", IN_VIEW);
}

async function limits({ context, open, shoot }) {
  const world = await World.ofService(context, { follows: ROAD, serve: ["--budget", 8] });
  const tab = await open(world.url());
  await tab.cap.fill("5");
  await tab.ask(ALONG_THE_ROAD.source, ALONG_THE_ROAD.target);
  await tab.answers(/cap/);
  await shoot(tab, "cap-reached");
  await tab.press("Continue");
  await tab.answers(/budget/);
  await shoot(tab, "budget-spent");
}

async function unproven({ context, open, shoot }) {
  const follows = [...chain("shy", "ann", "bo", "cy", "cleo", "dee", "coy")];
  const mock = ["--hidden", "shy,coy"];
  const world = await World.ofService(context, { follows, dialect: "mock", mock });
  const tab = await open(world.url({ source: "ann", target: "dee" }));
  await tab.answers(/Not proven/);
  await shoot(tab, "unproven");
}

async function pictures({ context, open, shoot }) {
  const world = await World.ofGraph(context, [...manyWays(249), ...chain(...AWKWARD_NAMES)]);
  const tab = await open(world.url({ source: "ann", target: "dee", all: 1 }));
  await tab.person("left3").focus();
  await shoot(tab, "500-people");
  await tab.ask(AWKWARD_NAMES[0], AWKWARD_NAMES.at(-1));
  await tab.answers(/5 hops/);
  await shoot(tab, "awkward-names");
  await tab.person(AWKWARD_NAMES[4]).click();
  await shoot(tab, "awkward-card", IN_VIEW);
}

async function studies({ context, open, shoot }) {
  const world = await World.ofService(context, { mock: ["--generate", 3000] });
  const names = numbered("u", 400).map((name) => `${name}.example`);
  const tab = await open(world.url());
  await tab.chooseStudy("Separation");
  await shoot(tab, "study-empty");
  await tab.page.getByLabel("Names").fill(names.join("\n"));
  await tab.page.getByText("Precision and sampling").click();
  await tab.page.getByLabel("Precision (± hops)").fill("0.001");
  await tab.cap.fill("100000");
  await tab.press("Run the study");
  await tab.page.locator(".narrowing svg").waitFor();
  await tab.reads("Pairs drawn", /\d{3}/);
  await shoot(tab, "study-running");
  await tab.press("Stop");
  await tab.answers(/Unfinished/);
  await shoot(tab, "study-stopped");

  await tab.page.goto(world.url({ view: "groups" }));
  const parties = ["Greens", "Liberals", "Social Democrats"];
  const rows = names.slice(100, 124).map((name, at) => `${name},${parties[at % 3]}`);
  await tab.chooseFile("members.csv", ["handle,party", ...rows].join("\n"));
  await tab.select("Group by", "party");
  await tab.cap.fill("100000");
  await tab.press("Run the study");
  await tab.answer.waitFor();
  await tab.page.getByText("How this was found").click();
  await shoot(tab, "separation");

  await tab.page.goto(world.url({ view: "groups" }));
  await tab.page.getByRole("radio", { name: "Brokers" }).check();
  await tab.page.getByLabel("From one list to another").check();
  await tab.page.getByLabel("First list").fill(names.slice(200, 206).join("\n"));
  await tab.press("Run the study");
  await tab.shows(tab.page.getByRole("alert"), /Paste/);
  await shoot(tab, "study-empty-list");
  await tab.page.getByLabel("Second list").fill(names.slice(300, 306).join("\n"));
  await tab.press("Run the study");
  await tab.answer.waitFor();
  await shoot(tab, "brokers");
}

async function readme({ context, open, shoot }) {
  const serve = ["--rate", "3000/5m", "--budget", 1000];
  const world = await World.ofService(context, { mock: GENERATED, serve });
  const tab = await open(world.url({ source: "u1642.example", target: "u1009.example", all: 1 }));
  await tab.answer.waitFor();
  await tab.page.setViewportSize({ width: tab.page.viewportSize().width, height: 904 });
  await tab.person("u1054.example").click();
  await tab.reads(/^followers/i, /\d/);
  await shoot(tab, "readme", IN_VIEW);
}

export const SCENES = {
  paths,
  searching,
  proving,
  failures,
  limits,
  unproven,
  pictures,
  studies,
  readme,
};
