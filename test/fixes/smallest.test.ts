import { fixSuite } from './fix-suite.ts';

fixSuite('the smallest change', {
  'makes a field of a callback that is added once': {
    title: 'Keep the `resize` listener in a field, and remove it in `dispose()`',
    grade: 'safe',
    alternatives: ['Wrap the `resize` listener in a disposable handle, released in `dispose()`'],
    diff: `
 export class Panel {
   width = 0;
+  private readonly onResize = () => this.width++;
   constructor() {
-    window.addEventListener('resize', () => this.width++);
+    window.addEventListener('resize', this.onResize);
   }
   dispose(): void {
+    window.removeEventListener('resize', this.onResize);
     this.width = 0;
   }
 }
`,
  },
  'removes a listener only after the teardown has had its source emit': {
    title: 'Remove the `closing` listener in `dispose()`',
    grade: 'safe',
    diff: `
 export class Bridge {
   saves = 0;
   private readonly save = () => this.saves++;
   constructor(private readonly bus: EventTarget) {
     this.bus.addEventListener('closing', this.save);
   }
   dispose(): void {
     this.bus.dispatchEvent(new Event('closing'));
+    this.bus.removeEventListener('closing', this.save);
   }
 }
`,
  },
  'keeps one timer in one field, named for its work': {
    title: 'Keep the interval, and cancel it in `dispose()`',
    grade: 'safe',
    diff: `
 export class Feed {
   polls = 0;
+  private pollInterval: ReturnType<typeof setInterval> | undefined;
   constructor() {
-    setInterval(() => this.poll(), 1000);
+    this.pollInterval = setInterval(() => this.poll(), 1000);
   }
   poll(): void {
     this.polls++;
   }
   dispose(): void {
+    clearInterval(this.pollInterval);
     this.polls = 0;
   }
 }
`,
  },
  'keeps a frame loop in one variable': {
    title: 'Keep the frame, and cancel it in the disposer',
    grade: 'safe',
    diff: `
 export function animate(canvas: HTMLCanvasElement): () => void {
+  let animationFrame: number | undefined;
   const draw = (): void => {
     canvas.width++;
-    requestAnimationFrame(draw);
+    animationFrame = requestAnimationFrame(draw);
   };
   draw();
   return () => {
+    if (animationFrame !== undefined) {
+      cancelAnimationFrame(animationFrame);
+    }
     canvas.remove();
   };
 }
`,
  },
  'collects subscriptions in a Subscription': {
    title: [
      'Add the subscription to a `Subscription` that ends in `destroy()`',
      'Hand the subscription to `this.subscriptions.add`',
    ],
    grade: 'safe',
    findings: 2,
    diff: `
-import { Subject } from 'rxjs';
+import { Subject, Subscription } from 'rxjs';
 export const [opened, closed] = [new Subject<void>(), new Subject<void>()];
 export class Counter {
   count = 0;
+  private readonly subscriptions = new Subscription();
   constructor() {
-    opened.subscribe(() => this.count++);
-    closed.subscribe(() => this.count--);
+    this.subscriptions.add(opened.subscribe(() => this.count++));
+    this.subscriptions.add(closed.subscribe(() => this.count--));
   }
   destroy(): void {
+    this.subscriptions.unsubscribe();
     this.count = 0;
   }
 }
`,
  },
  'revokes the URL of a download': {
    title: 'Revoke the object URL after `link.click()`',
    grade: 'unsafe',
    diff: `
 export function download(file: Blob): void {
   const link = document.createElement('a');
   link.href = URL.createObjectURL(file);
   link.click();
+  URL.revokeObjectURL(link.href);
 }
`,
  },
  'moves a listener that needs nothing of its function out of it': {
    title: 'Add the `online` listener once, outside `connect()`',
    grade: 'unsafe',
    alternatives: ['Remove the earlier `online` listener before the next is added'],
    diff: `
 export let retries = 0;
 
+window.addEventListener('online', () => retries++);
+
 function connect(): void {
   retries = 0;
-  window.addEventListener('online', () => retries++);
 }
 setInterval(connect, 60_000);
`,
  },
});
