/** What a column's name says about its part. Names only ever support what the values show. */

/** A part of a time, perhaps with a word on whose time it is. */
function timePart(words: string): RegExp {
  return new RegExp(
    `^#? ?(?:(?:obs|local|utc|start|calendar) )?(?:${words})(?: (?:utc|gmt|lst|local|no|num|number))?$`,
  );
}

const names = {
  time: /^(?:t|ts|ds|dt|time|times|timestep|step|tick|frame|cycle|period|epoch|elapsed|day|days|week|month|quarter|year|yr|hour|hours|hr|minute|minutes|second|seconds|sec|zeit|tag|jahr|año|année)$|^(?:time|t|elapsed) (?:s|ms|sec|min|h|step|index|idx|seconds|minutes|hours|days|time)$|date|time ?stamp|^datum|^fecha|^unix|^yyyymm|^year ?month$|^(?:created|updated|recorded) at$|^time (?:utc|unix)$/,
  date: /date|time|stamp|datum|fecha|unix|epoch|yyyymm|^(?:ts|ds|dt|day|month|period)$| at$/,
  id: /^(?:id|uuid|index|idx|#|no|nr|row|row ?(?:number|num|id|names?)|unnamed 0|key)$|\b(?:id|uuid)$|^(?:record|patient|subject|user|customer|passenger|station|sensor)id$/,
  series:
    /^(?:series|subject|patient|station|site|sensor|device|unit|store|item|symbol|ticker|location|city|country|region|group|entity|run|trial|sample|episode|engine|machine)$/,
  variable:
    /^(?:variable|var|parameter|param|metric|measure|measurement|feature|indicator|attribute|channel|signal|element|pollutant|quantity|key)(?: name)?$/,
  value: /^(?:value|val|values|valuenum|reading|result|obs value)$/,
  label: /^(?:label|class|target|outcome)$/,
  year: /^(?:year|yr|yyyy|jahr|año|année)$/,
  month: /^(?:month|mon|mo|mm|mnth|monat|mes|mois)$/,
  clock: /^(?:time|hhmm|zeit|uhrzeit|hora|heure)$/,
  quarter: /^(?:quarter|qtr)$/,
  day: /^(?:day|dy|dd|day of month|tag|día|dia|jour)$/,
  hour: /^(?:hour|hr|hh|stunde|hora|heure)$/,
  minute: /^(?:minute|mn|mi)$/,
  second: /^(?:second|sec|ss)$/,
  yearPart: timePart(
    "y|yy|yyyy|yr|year|jahr|jjjj|jj|año|ano|anno|an|année|annee|aaaa|jaar|år|ar|aar|vuosi|rok|yıl|год|年|년",
  ),
  quarterPart: timePart("q|qtr|quarter|quartal|trimestre|kwartaal|kvartal"),
  monthPart: timePart(
    "m|mm|mo|mon|mth|mnth|month|monat|mes|mês|mese|mois|maand|månad|måned|mnd|kk|miesiąc|měsíc|ay|месяц|月|월",
  ),
  weekPart: timePart("wk|ww|week|iso week|epi ?week|week of year|kw|woche|semana|semaine|settimana|vecka|uke|uge"),
  dayPart: timePart("d|dd|dy|da|day|day of month|tag|tt|día|dia|jour|jj|giorno|gg|dag|pv|dzień|den|gün|день|日|일"),
  dayOfYearPart: timePart(
    "do ?y|ddd|day|day of (?:the )?year|dayofyear|[jy] ?day|jd|julian(?: ?day| date)?|day ?no|dia juliano",
  ),
  hourPart: timePart(
    "h|hh|hr|hrs|hour|hours|hhmm|hrmn|hr mn|time|(?:decimal|dec) (?:hour|time)|stunde|std|zeit|uhrzeit|hora|heure|ora|uur|tijd|timme|klo|godzina|saat|час|时|時|시",
  ),
  minutePart: timePart("mm|mn|mi|min|mins|minute|minutes|minuto|minuut|minut|minuta|分|분"),
  secondPart: timePart("s|ss|sec|second|seconds|sekunde|segundo|seconde|秒"),
  elapsed: /time|elapsed|epoch|unix|stamp|date|^(?:t|ts|secs?|seconds)$/,
  period:
    /^(?:day|week|wk|month|mon|quarter|qtr|year|yr|hour|hr|period|time|tag|woche|kw|monat|jahr|día|dia|semana|mes|año|jour|semaine|mois)$|\b(?:day|week|wk|month|year)$/,
  numbering:
    /(?:\b|^)(?:id|no|nr|num|number|code|ref|reference|key|sku|serial|invoice|order|ticket|batch|lot|account|phone|zip|participant|subject|patient|student|employee|member|customer|room|case|sample|unit)$/,
  total: /\b(?:totals?|sum|annual|ann|average|avg|mean|ytd)\b/,
  record: /^(?:record|rec|rec ?(?:num|no|nbr)|record (?:number|no)|scan|scan number)$/,
  respondent: /^(?:respon(?:se|dent)|submission) ?(?:id|number)$|^submitdate$/,
  collector: /^(?:collector ?id|survey ?id|status|distribution channel|user language)$/,
  remark:
    /\b(?:notes?|comments?|remarks?|flags?|qualifiers?|attributes|events?|subtype|annotations?|alarms?|footnotes?|bemerkung(?:en)?|observaciones)\b| cd$|\bobs status$/,
  latitude: /^(?:lat|latitude)\b/,
  longitude: /^(?:lon|lng|long|longitude)\b/,
};

export type NamedPart = keyof typeof names;

export function isNamed(part: NamedPart, name: string): boolean {
  const words = name
    .slice(0, 80)
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .toLowerCase()
    .replace(/[^\p{L}\d#]+/gu, " ");
  return names[part].test(words.trim());
}

export function isNameless(name: string): boolean {
  return /^column_\d+$/.test(name);
}
