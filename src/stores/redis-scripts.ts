// Every script touches one key, so Redis Cluster needs no hash tags.
//
// The spent ids are a sorted set, scored by expiry. Its last member, scored +inf, is "<run id> <epoch> <horizon>".
// Being one key, epoch and ids are evicted, flushed and restored together.

/** The version of this layout. It is part of every key. */
export const LAYOUT = "v1";

// A server with another run id has restarted or taken over, and may lack the newest ids.
const READ_STATE = `
local run = '-'
if ARGV[1] == 'true' then
  local info = redis.call('INFO', 'server')
  local _, at = string.find(info, 'run_id:', 1, true)
  run = string.match(info, '^%w+', at + 1)
end
local state = redis.call('ZRANGEBYSCORE', KEYS[1], '+inf', '+inf')[1]
local writer, epoch, horizon = string.match(state or '', '^(%S+) (%S+) (%S+)$')
if writer ~= run then epoch = nil end
local function write()
  redis.call('ZADD', KEYS[1], '+inf', run .. ' ' .. epoch .. ' ' .. horizon)
  if state then redis.call('ZREM', KEYS[1], state) end
end`;

/** Takes the restart check and random text. The time is mixed in because clients resend commands on reconnecting. */
export const STAMP = `${READ_STATE}
if not epoch then
  epoch = string.sub(redis.sha1hex(ARGV[2] .. table.concat(redis.call('TIME'))), 1, 16)
  horizon = '0'
  write()
end
return epoch`;

/** Takes the restart check, the id, its stamp, its expiry and the time. Each claim sweeps a few expired ids. */
export const CLAIM = `${READ_STATE}
if epoch ~= ARGV[3] or tonumber(ARGV[4]) <= tonumber(horizon) then return 'expired' end
if redis.call('ZADD', KEYS[1], 'NX', ARGV[4], '#' .. ARGV[2]) == 0 then return 'spent' end
local old = redis.call('ZRANGEBYSCORE', KEYS[1], '-inf', ARGV[5], 'WITHSCORES', 'LIMIT', 0, 64)
if #old > 0 then
  if tonumber(old[#old]) > tonumber(horizon) then
    horizon = old[#old]
    write()
  end
  redis.call('ZREMRANGEBYRANK', KEYS[1], 0, #old / 2 - 1)
end
return 'claimed'`;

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
