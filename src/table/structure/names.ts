/** What a column's name says about its part. Names only ever support what the values show. */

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
  latitude: /^(?:lat|latitude)\b/,
  longitude: /^(?:lon|lng|long|longitude)\b/,
};

export function isNamed(part: keyof typeof names, name: string): boolean {
  const words = name
    .slice(0, 80)
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .toLowerCase()
    .replace(/[^\p{L}\d#]+/gu, " ");
  return names[part].test(words.trim());
}
