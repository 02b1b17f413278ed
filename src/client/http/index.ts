/** `phasebox/http`: an HTTP client made of plugins. */
export type { Authentication } from "./authentication/authentication.ts";
export { chainAuth } from "./authentication/chain.ts";
export { basicAuth, bearerAuth, headerAuth } from "./authentication/header.ts";
export { matchingAuth, type RequestMatcher } from "./authentication/matching.ts";
export { queryAuth } from "./authentication/query.ts";
export { wsseAuth } from "./authentication/wsse.ts";
export { hasLeftOrigin } from "./context.ts";
export {
  appendStrategy,
  type Candidate,
  type DiscoveryStrategy,
  discoverTransport,
  mockStrategy,
  prependStrategy,
  setStrategies,
} from "./discovery.ts";
export {
  CircularRedirectionError,
  ClientError,
  DecodingError,
  HttpClientError,
  HttpError,
  LoopError,
  MultipleRedirectionError,
  NetworkError,
  NotFoundError,
  OAuth2Error,
  RecordingNotFoundError,
  RedirectionError,
  RequestError,
  ServerError,
} from "./errors.ts";
export { MemoryTokenCache, type TokenCache } from "./oauth2/token-cache.ts";
export type { GrantParameters } from "./oauth2/tokens.ts";
export { PluginClient, type PluginClientOptions } from "./plugin-client.ts";
export { authenticationPlugin } from "./plugins/authentication.ts";
export { type BaseUriOptions, baseUriPlugin } from "./plugins/base-uri.ts";
export { type CookieStore, cookiePlugin } from "./plugins/cookie.ts";
export { type DecoderOptions, decoderPlugin } from "./plugins/decoder.ts";
export { type ErrorOptions, errorPlugin } from "./plugins/error.ts";
export { type HeadersOptions, headersPlugin } from "./plugins/headers.ts";
export { historyPlugin, type Journal, type JournalEntry, MemoryJournal } from "./plugins/history.ts";
export { type Logger, type LoggerOptions, loggerPlugin } from "./plugins/logger.ts";
export { type OAuth2Options, oauth2Plugin, withGrantParameters } from "./plugins/oauth2.ts";
export { type RecordOptions, recordPlugin } from "./plugins/record.ts";
export { type RedirectOptions, redirectPlugin } from "./plugins/redirect.ts";
export { type ReplayOptions, replayPlugin } from "./plugins/replay.ts";
export { type Attempt, type RetryOptions, retryPlugin } from "./plugins/retry.ts";
export { stopwatchPlugin, type Timing } from "./plugins/stopwatch.ts";
export { type RequestChanges, withChanges } from "./request.ts";
export type { ResponsePromise } from "./response-promise.ts";
export { fetchTransport } from "./transports/fetch.ts";
export { MockTransport } from "./transports/mock.ts";
export { type UndiciOptions, undiciTransport } from "./transports/undici.ts";
export type { Plugin, Send, Transport } from "./types.ts";
export { type NamingStrategy, type PathNamingOptions, pathNaming } from "./vcr/naming.ts";
export { FileRecorder, MemoryRecorder, type Recorder } from "./vcr/recorders.ts";
export type { Recording } from "./vcr/recording.ts";
