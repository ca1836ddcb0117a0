// Runs queries with graphql-js against GitHub's published schema, on loopback, and prints its URL.
// Usage: node github.mjs WORLD.json, from a folder that has the packages. REST is not served.
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { schema as published } from '@octokit/graphql-schema';
import { buildClientSchema, graphql } from 'graphql';

const schema = buildClientSchema(published.json);
const { following, followers } = JSON.parse(readFileSync(process.argv[2], 'utf8'));
const numbers = new Map(Object.keys(following).map((login, index) => [login, index + 1]));
const stats = { requests: 0, invalid: 0, most_connections: 0 };

const connection = (logins) => ({ first, after }, context) => {
  if (!(first >= 1 && first <= 100)) throw new Error('first must be from 1 to 100');
  context.connections += 1;
  const start = after ? logins.indexOf(atob(after)) + 1 : 0;
  const page = logins.slice(start, start + first);
  return {
    totalCount: logins.length,
    nodes: page.map(user),
    pageInfo: { hasNextPage: start + first < logins.length, endCursor: page.length ? btoa(page.at(-1)) : null },
  };
};

function user(login) {
  if (!numbers.has(login)) throw new Error(`Could not resolve to a User with the login of '${login}'.`);
  return {
    login,
    databaseId: numbers.get(login),
    following: connection(following[login]),
    followers: connection(followers[login]),
  };
}

const rootValue = { user: ({ login }) => user(login), rateLimit: { cost: 1 } };
const server = createServer(async (request, reply) => {
  if (request.url === '/stats') return reply.end(JSON.stringify(stats));
  stats.requests += 1;
  if (request.method !== 'POST' || request.url !== '/graphql') return reply.writeHead(404).end('{}');
  const { query, variables } = JSON.parse(Buffer.concat(await request.toArray()));
  const contextValue = { connections: 0 };
  const result = await graphql({ schema, source: query, variableValues: variables, rootValue, contextValue });
  if (!result.data) stats.invalid += 1;
  stats.most_connections = Math.max(stats.most_connections, contextValue.connections);
  return reply.end(JSON.stringify(result));
});
server.listen(0, '127.0.0.1', () => console.log(`http://127.0.0.1:${server.address().port}`));
