// Starts Bluesky's AppView, fills it from a JSON file, and prints "ready". Its servers bind every
// interface, so run it only in a network namespace that has nothing but loopback.
// Usage: node appview.mjs WORLD.json POSTGRES_URL, from a folder that has the packages.
import { readFileSync } from 'node:fs';
import { BskyAppView, Database, DataPlaneServer, RepoSubscription, ServerConfig } from '@atproto/bsky';
import { cidForCbor, TID } from '@atproto/common';
import { Secp256k1Keypair } from '@atproto/crypto';
import { AtUri } from '@atproto/syntax';

const world = JSON.parse(readFileSync(process.argv[2], 'utf8'));
const db = new Database({ url: process.argv[3], schema: 'appview' });
await db.migrateToLatestOrThrow();

const dids = new Map(Object.entries(world.handles).map(([did, handle]) => [handle, did]));
const idResolver = {
  did: { resolveAtprotoData: async (did) => ({ handle: world.handles[did] }) },
  handle: { resolve: async (handle) => dids.get(handle) },
};
const { indexingSvc, background } = new RepoSubscription({ service: 'ws://127.0.0.1:1', db, idResolver });

let seconds = 0;
const moment = () => new Date(Date.UTC(2024, 0, 1, 0, 0, seconds++)).toISOString();
for (const did of dids.values()) await indexingSvc.indexHandle(did, moment());
for (const [kind, pairs] of [['follow', world.follows], ['block', world.blocks]]) {
  const $type = `app.bsky.graph.${kind}`;
  for (const [did, subject] of pairs) {
    const record = { $type, subject, createdAt: moment() };
    await indexingSvc.indexRecord(AtUri.make(did, $type, TID.nextStr()), await cidForCbor(record),
      record, 'create', record.createdAt, { disableNotifs: true });
  }
}
for (const [uri, fields] of world.records) {
  const record = { $type: new AtUri(uri).collection, createdAt: moment(), ...fields };
  await indexingSvc.indexRecord(new AtUri(uri), await cidForCbor(record),
    record, 'create', record.createdAt, { disableNotifs: true });
}
for (const [did, status] of Object.entries(world.inactive)) {
  await indexingSvc.updateActorStatus(did, false, status);
}
await background.processAll();

await DataPlaneServer.create(db, Number(new URL(process.env.BSKY_DATAPLANE_URLS).port), 'http://127.0.0.1:1');
await BskyAppView.create({ config: ServerConfig.readEnv(), signingKey: await Secp256k1Keypair.create() }).start();
console.log('ready');
