// Every script touches one key, so Redis Cluster needs no hash tags.
//
// The spent ids are a sorted set, scored by expiry. Its last member, scored +inf, is "<run id> <epoch> <horizon>".
// Being one key, epoch and ids are evicted, flushed and restored together.

/** The version of this layout. It is part of every key. */
export const LAYOUT = "v1";

/** The start of the error that a script gives where it may not call INFO. */
export const NO_INFO = "NOINFO";

// A server with another run id has restarted or taken over, and may lack the newest ids.
//
// A full Redis refuses a script whose first write could take memory, so `write` removes before it adds. If it
// stopped between the two, the epoch would be lost, which expires tokens and reopens none.
const READ_STATE = `
local run = '-'
if ARGV[1] == 'true' then
  local info = redis.pcall('INFO', 'server')
  if type(info) ~= 'string' then return redis.error_reply('${NO_INFO} Redis does not let this user run INFO') end
  local _, at = string.find(info, 'run_id:', 1, true)
  run = string.match(info, '^%w+', at + 1)
end
local state = redis.call('ZRANGEBYSCORE', KEYS[1], '+inf', '+inf')[1]
local writer, epoch, horizon = string.match(state or '', '^(%S+) (%S+) (%S+)$')
if writer ~= run then epoch = nil end
local function write()
  if state then redis.call('ZREM', KEYS[1], state) end
  redis.call('ZADD', KEYS[1], '+inf', run .. ' ' .. epoch .. ' ' .. horizon)
end
local function sweep(now, limit)
  local old = redis.call('ZRANGEBYSCORE', KEYS[1], '-inf', now, 'WITHSCORES', 'LIMIT', 0, limit)
  if #old == 0 then return 0 end
  if epoch and tonumber(old[#old]) > tonumber(horizon) then
    horizon = old[#old]
    write()
  end
  return redis.call('ZREMRANGEBYRANK', KEYS[1], 0, #old / 2 - 1)
end
local function expired(stamp, expiresAt)
  return epoch ~= stamp or tonumber(expiresAt) <= tonumber(horizon)
end`;

/**
 * Takes the restart check and random text. The time is mixed in because clients resend commands on reconnecting.
 * The ids of an earlier epoch are of no use, so they are dropped if this user may do so.
 */
export const STAMP = `${READ_STATE}
if not epoch then
  epoch = string.sub(redis.sha1hex(ARGV[2] .. table.concat(redis.call('TIME'))), 1, 16)
  horizon = '0'
  if state then redis.pcall('UNLINK', KEYS[1]) end
  write()
end
return epoch`;

/**
 * Takes the restart check, the id, its stamp, its expiry, the gate's time, and the time on Redis's clock after which
 * it is too late. Gives the outcome and Redis's time. Each claim first sweeps a few expired ids.
 */
export const CLAIM = `${READ_STATE}
local time = redis.call('TIME')
local clock = time[1] * 1000 + math.floor(time[2] / 1000)
if clock > tonumber(ARGV[6]) then return { 'late', clock } end
sweep(ARGV[5], 64)
if expired(ARGV[3], ARGV[4]) then return { 'expired', clock } end
if redis.call('ZADD', KEYS[1], 'NX', ARGV[4], '#' .. ARGV[2]) == 0 then return { 'spent', clock } end
return { 'claimed', clock }`;

/** Takes the restart check, the id, its stamp and its expiry. */
export const STATUS = `${READ_STATE}
if expired(ARGV[3], ARGV[4]) then return 'expired' end
return redis.call('ZSCORE', KEYS[1], '#' .. ARGV[2]) and 'spent' or 'unspent'`;

/** Takes the restart check and the time. Gives the number of ids that it removed. */
export const SWEEP = `${READ_STATE}
return sweep(ARGV[2], 1000)`;

/** Takes the time, the end of a new window, and its length. */
export const INCREMENT = `
local resetAt = redis.call('HGET', KEYS[1], 'resetAt')
if resetAt and tonumber(resetAt) > tonumber(ARGV[1]) then
  return { redis.call('HINCRBY', KEYS[1], 'count', 1), resetAt }
end
redis.call('HSET', KEYS[1], 'count', 1, 'resetAt', ARGV[2])
redis.call('PEXPIRE', KEYS[1], ARGV[3])
return { 1, ARGV[2] }`;

export const READ = "return redis.call('HMGET', KEYS[1], 'count', 'resetAt')";
