// After `shutdown` a server answers every request with InvalidRequest, and heeds no notification but `exit`.
import { ErrorCodes, Message, ResponseError, type Connection, type MessageStrategy } from 'vscode-languageserver/node';

/** What a late request is turned into, so that the connection answers it as it answers any other. */
const REFUSED = 'tenure/refused';

export function refusingAfterShutdown(): MessageStrategy {
  let isShutDown = false;
  return {
    handleMessage(message, next) {
      if (Message.isNotification(message) && isShutDown && message.method !== 'exit') return undefined;
      if (!Message.isRequest(message)) return next(message);
      const request = isShutDown ? { ...message, method: REFUSED } : message;
      isShutDown ||= message.method === 'shutdown';
      return next(request);
    },
  };
}

export function answerRefused(connection: Connection): void {
  connection.onRequest(REFUSED, () => new ResponseError(ErrorCodes.InvalidRequest, 'The server has been shut down.'));
}
