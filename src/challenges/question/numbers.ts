const SMALL = `zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen
  seventeen eighteen nineteen`;
const TENS = "twenty thirty forty fifty sixty seventy eighty ninety";

// English, German, French, Spanish, Italian, Dutch, Portuguese and Russian, in the pieces that compounds are made of.
const PIECES = `${SMALL} ${TENS} hundred thousand million billion dozen first second third fourth fifth sixth seventh
  eighth ninth tenth eleventh twelfth twentieth teenth hundredth
  null ein eins zwei drei vier fünf sechs sieben acht neun zehn elf zwölf sechzehn siebzehn zwanzig dreissig zig
  sechzig siebzig hundert tausend und
  zéro un deux trois quatre cinq sept huit neuf dix onze douze treize quatorze quinze seize vingt vingts trente
  quarante cinquante soixante cent cents mille
  cero uno dos tres cuatro cinco seis siete ocho nueve diez once doce trece catorce quince dieci séis dós trés veinte
  veinti treinta cuarenta cincuenta sesenta setenta ochenta noventa cien ciento cientos quinientos mil
  due tre tré quattro cinque sei sette otto nove undici dodici tredici quattordici quindici sedici diciassette diciotto
  diciannove venti vent trenta trent quaranta cinquanta sessanta settanta ottanta novanta cento
  nul een twee drie vijf zes zeven negen tien twaalf dertien veertien twintig dertig veertig tig tachtig honderd
  duizend en ën
  dois duas três quatro sete oito dez doze treze catorze dezesseis dezessete dezoito dezenove vinte trinta quarenta
  cinquenta sessenta oitenta cem duzentos trezentos
  ноль один два две три четыре четыр пять пят шесть шест семь сем восемь восем девять девят десять десят надцать дцать
  сорок девяносто сто двести ста сот тысяча`;

let tables: { spellings: string[]; pieces: string[] } | undefined;

function load(): NonNullable<typeof tables> {
  if (!tables) {
    const small = SMALL.split(/\s+/);
    const tens = TENS.split(" ").flatMap((ten) => [ten, ...small.slice(1, 10).map((unit) => `${ten}-${unit}`)]);
    tables = { spellings: [...small, ...tens, "one hundred"], pieces: PIECES.split(/\s+/) };
  }
  return tables;
}

/** A whole number from 0 to 100 in English words. */
export function spell(value: number): string {
  return load().spellings[value];
}

/** `twenty-one` for `21` and the reverse, from 0 to 100. `007` and `1.50` have no other form. */
export function otherForm(answer: string): string | undefined {
  if (/^(?:[1-9]?\d|100)$/.test(answer)) return spell(Number(answer));
  const bare = (text: string): string => text.replace(/[- ]/g, "");
  const wanted = bare(answer);
  const value = load().spellings.findIndex((spelling) => bare(spelling) === wanted);
  return value < 0 ? undefined : String(value);
}

function isNumberWord(word: string): boolean {
  const ends = new Set([0]);
  for (const at of ends) {
    for (const piece of load().pieces) if (word.startsWith(piece, at)) ends.add(at + piece.length);
  }
  return ends.has(word.length);
}

/** Whether normalised, lower-case text holds a digit or a number word. */
export function hasNumber(text: string): boolean {
  return /\p{N}/u.test(text) || (text.match(/\p{L}+/gu) ?? []).some(isNumberWord);
}
