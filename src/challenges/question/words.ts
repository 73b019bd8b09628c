// Every word belongs to one group only, in all of its everyday senses: no orange, peach, kiwi, chicken or calf.
// None has a second spelling, as grey has.
const LISTS = {
  colour: "red blue green yellow purple pink brown black white",
  animal: `dog cat horse cow sheep pig rabbit lion tiger elephant giraffe zebra monkey fox wolf camel panda kangaroo
    goat squirrel donkey frog gorilla dolphin`,
  fruit: "apple banana pear grape strawberry pineapple mango watermelon melon blueberry",
  body: "elbow knee nose ear finger thumb ankle shoulder chin neck toe wrist",
  clothing: "shirt sock hat coat dress scarf glove skirt jacket shoe sweater",
  vehicle: "car bus train truck bicycle tractor taxi van tram helicopter",
  thing: "spoon pencil table window book chair door lamp cup pillow ladder bucket clock basket kite candle",
  paintable: "kite cup door ball box chair bucket balloon boat book lamp",
  name: "Mia Omar Lucy Sam Priya Ben Sofia Leo Hana Tom Amara Ravi Emma Noah Mei Diego",
  toy: "stickers marbles shells pencils buttons stamps crayons beads cards balloons",
  weekday: "Monday Tuesday Wednesday Thursday Friday Saturday Sunday",
  month: "January February March April May June July August September October November December",
  ordinal: "first second third fourth fifth sixth",
};

export type Group = keyof typeof LISTS;

/** The words of some groups, in order. */
export function words(...groups: readonly Group[]): string[] {
  return groups.flatMap((group) => LISTS[group].split(/\s+/));
}
