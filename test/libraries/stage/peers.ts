// Servers on loopback that say just enough of a protocol for a client to consider itself connected.
import { once } from 'node:events';
import { createServer as createHttpServer } from 'node:http';
import { type AddressInfo, createServer, type Server, type Socket } from 'node:net';
import type { Peer } from '../claim.ts';

function answering(answer: (request: Buffer, socket: Socket) => void): Server {
  return createServer((socket) => socket.on('data', (request: Buffer) => answer(request, socket)));
}

function postgres(request: Buffer, socket: Socket): void {
  const ready = 'Z\0\0\0\x05I';
  const type = request.toString('latin1', 0, 1);
  if (type === '\0') socket.write(`R\0\0\0\x08\0\0\0\0${ready}`);
  else if (type === 'Q') socket.write(`I\0\0\0\x04${ready}`);
  else socket.end();
}

function redis(request: Buffer, socket: Socket): void {
  socket.write('+OK\r\n'.repeat(request.toString().match(/^\*\d+/gm)?.length ?? 0));
}

function mqtt(request: Buffer, socket: Socket): void {
  const isConnect = request[0] === 0x10;
  if (isConnect) socket.write(Buffer.from([0x20, 2, 0, 0]));
  else socket.end();
}

function mysql(): Server {
  const packet = (sequence: number, body: string): Buffer =>
    Buffer.concat([Buffer.from([body.length, 0, 0, sequence]), Buffer.from(body, 'latin1')]);
  const greeting = `\x0a8.0.0\0\x01\0\0\0${'s'.repeat(8)}\0\0\x82\x21\x02\0\0\0\0${'\0'.repeat(10)}${'s'.repeat(12)}\0`;
  return answering((request, socket) => {
    const isLogin = request[3] === 1;
    if (isLogin) socket.write(packet(2, '\0\0\0\x02\0\0\0'));
    else socket.end();
  }).on('connection', (socket) => socket.write(packet(0, greeting)));
}

async function overHttp(attach: (server: ReturnType<typeof createHttpServer>) => Promise<unknown>): Promise<Server> {
  const server = createHttpServer();
  await attach(server);
  return server;
}

const PEERS: Record<Peer, () => Server | Promise<Server>> = {
  mqtt: () => answering(mqtt),
  mysql,
  postgres: () => answering(postgres),
  redis: () => answering(redis),
  'socket.io': () => overHttp(async (server) => new (await import('socket.io')).Server(server)),
  websocket: () => overHttp(async (server) => new (await import('ws')).WebSocketServer({ server })),
};

export async function startPeer(peer: Peer): Promise<{ port: number; connections: () => number }> {
  const server = await PEERS[peer]();
  const open = new Set<Socket>();
  server.on('connection', (socket) => {
    open.add(socket);
    socket.on('error', () => {}).on('close', () => open.delete(socket));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { port: (server.address() as AddressInfo).port, connections: () => open.size };
}
