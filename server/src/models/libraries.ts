import { playwright } from './automation/playwright.ts';
import { puppeteer } from './automation/puppeteer.ts';
import { chartJs } from './charts/chart-js.ts';
import { echarts } from './charts/echarts.ts';
import { highcharts } from './charts/highcharts.ts';
import { uplot } from './charts/uplot.ts';
import { ioredis } from './databases/ioredis.ts';
import { mongodb } from './databases/mongodb.ts';
import { mysql2 } from './databases/mysql2.ts';
import { pg } from './databases/pg.ts';
import { prisma } from './databases/prisma.ts';
import { redis } from './databases/redis.ts';
import { codemirror } from './editors/codemirror.ts';
import { monaco } from './editors/monaco.ts';
import { prosemirror } from './editors/prosemirror.ts';
import { tiptap } from './editors/tiptap.ts';
import { xterm } from './editors/xterm.ts';
import { eventemitter3 } from './events/eventemitter3.ts';
import { hotkeys } from './events/hotkeys.ts';
import { i18next } from './events/i18next.ts';
import { mitt } from './events/mitt.ts';
import { mousetrap } from './events/mousetrap.ts';
import { capacitor } from './hosts/capacitor.ts';
import { electron } from './hosts/electron.ts';
import { tauri } from './hosts/tauri.ts';
import { webExtensions } from './hosts/web-extensions.ts';
import { leaflet } from './maps/leaflet.ts';
import { maplibre } from './maps/maplibre.ts';
import { hlsJs } from './media/hls-js.ts';
import { lottie } from './media/lottie.ts';
import { pdfJs } from './media/pdf-js.ts';
import { videoJs } from './media/video-js.ts';
import type { Model } from './model.ts';
import { history } from './routing/history.ts';
import { vueRouter } from './routing/vue-router.ts';
import { cron } from './scheduling/cron.ts';
import { d3Timer } from './scheduling/d3-timer.ts';
import { nodeCron } from './scheduling/node-cron.ts';
import { chokidar } from './servers/chokidar.ts';
import { express } from './servers/express.ts';
import { fastify } from './servers/fastify.ts';
import { koa } from './servers/koa.ts';
import { nest } from './servers/nest.ts';
import { firebase } from './services/firebase.ts';
import { supabase } from './services/supabase.ts';
import { mqtt } from './sockets/mqtt.ts';
import { socketIo } from './sockets/socket-io.ts';
import { ws } from './sockets/ws.ts';
import { yWebsocket } from './sockets/y-websocket.ts';
import { jotai } from './state/jotai.ts';
import { mobx } from './state/mobx.ts';
import { nanostores } from './state/nanostores.ts';
import { pinia } from './state/pinia.ts';
import { redux } from './state/redux.ts';
import { tanstackQuery } from './state/tanstack-query.ts';
import { valtio } from './state/valtio.ts';
import { vuex } from './state/vuex.ts';
import { zustand } from './state/zustand.ts';
import { flatpickr } from './widgets/flatpickr.ts';
import { floatingUi } from './widgets/floating-ui.ts';
import { sortable } from './widgets/sortable.ts';
import { swiper } from './widgets/swiper.ts';
import { tippy } from './widgets/tippy.ts';

/** The models of libraries that an application calls, by area. */
export const LIBRARIES: Readonly<Record<string, readonly Model[]>> = {
  State: [jotai, mobx, nanostores, pinia, redux, tanstackQuery, valtio, vuex, zustand],
  'Events and keys': [eventemitter3, hotkeys, i18next, mitt, mousetrap],
  Routing: [history, vueRouter],
  Editors: [codemirror, monaco, prosemirror, tiptap, xterm],
  Charts: [chartJs, echarts, highcharts, uplot],
  Maps: [leaflet, maplibre],
  Media: [hlsJs, lottie, pdfJs, videoJs],
  Widgets: [flatpickr, floatingUi, sortable, swiper, tippy],
  Servers: [chokidar, express, fastify, koa, nest],
  Sockets: [mqtt, socketIo, ws, yWebsocket],
  Databases: [ioredis, mongodb, mysql2, pg, prisma, redis],
  Scheduling: [cron, d3Timer, nodeCron],
  Services: [firebase, supabase],
  Hosts: [capacitor, electron, tauri, webExtensions],
  'Browser automation': [playwright, puppeteer],
};
