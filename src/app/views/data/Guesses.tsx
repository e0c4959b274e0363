/** Every guess about the file as a whole, each open to override. */
import type { ReactElement } from "react";
import type { TableSummary } from "../../../table/describe.ts";
import type { ReadOptions } from "../../../table/options.ts";
import type { Source } from "../../../table/table.ts";
import { changeReading } from "../../state/files.ts";
import { type Choice, NumberField, SelectField, SwitchField } from "../../ui/fields.tsx";
import { partsOf, type ReadingProps, without } from "./overrides.ts";
import { Places } from "./Places.tsx";

const ENCODINGS = {
  "utf-8": "UTF-8",
  "utf-16le": "UTF-16",
  "utf-16be": "UTF-16, big-endian",
  "windows-1252": "Western (1252)",
  "windows-1250": "Central European (1250)",
  "windows-1251": "Cyrillic (1251)",
  "windows-1253": "Greek (1253)",
  "windows-1254": "Turkish (1254)",
  "windows-1255": "Hebrew (1255)",
  "windows-1256": "Arabic (1256)",
  "windows-1257": "Baltic (1257)",
  macintosh: "Mac Roman",
  shift_jis: "Japanese (Shift JIS)",
  gbk: "Chinese (GBK)",
  big5: "Chinese (Big5)",
  "euc-kr": "Korean (EUC-KR)",
};
const SEPARATORS = { ",": "Comma", ";": "Semicolon", "\t": "Tab", "|": "Bar", " ": "Spaces", ":": "Colon" };
const DECIMALS = { ".": "Point: 1,234.5", ",": "Comma: 1.234,5" };
const DATE_ORDERS = { dmy: "Day first", mdy: "Month first", ymd: "Year first" };
const DATA_KINDS = { series: "In time order", table: "Independent" };
const TIME_FORMATS = {
  counter: "A counter",
  year: "Years",
  compact: "Dates, as 20240301",
  excel: "Excel days",
  unix: "Unix seconds",
  "unix-ms": "Unix milliseconds",
};

interface OptionProps {
  label: string;
  option: keyof ReadOptions;
  value: string | null | undefined;
  titles: Record<string, string>;
}

/** A value that has no title is listed as itself, and an absent one as a guess. */
function OptionField({ label, option, value, titles }: OptionProps): ReactElement {
  const listed = Object.entries(titles).map(([each, title]) => ({ value: each, label: title }));
  const own = value && Object.hasOwn(titles, value) ? [] : [{ value: value ?? "", label: value ?? "Guess" }];
  return (
    <SelectField
      label={label}
      value={value ?? ""}
      options={[...own, ...listed]}
      onChange={(chosen) => changeReading({ [option]: chosen || undefined })}
    />
  );
}

/** Chooses no column, one, or one more. */
function ColumnsField({
  label,
  chosen,
  names,
  onChange,
}: {
  label: string;
  chosen: string[];
  names: string[];
  onChange(names: string[]): void;
}): ReactElement {
  const others = names.filter((name) => !chosen.includes(name));
  const lists = chosen.length === 0 ? [] : [[], ...(chosen.length > 1 ? names : others).map((name) => [name])];
  const options = [chosen, ...lists, ...others.map((name) => [...chosen, name])];
  return (
    <SelectField
      label={label}
      value={chosen}
      options={options.map((value) => ({ value, label: value.join(" + ") || "None" }))}
      onChange={onChange}
    />
  );
}

function choicesOf(names: string[], none?: string): Choice<string | null>[] {
  return [...(none ? [{ value: null, label: none }] : []), ...names.map((name) => ({ value: name, label: name }))];
}

function AcrossFields({ summary, options }: Omit<ReadingProps, "disabled">): ReactElement | null {
  const { timeAcross } = partsOf(summary, options);
  const names = summary.columns.map(({ name }) => name);
  const numbers = summary.columns.filter(({ kind }) => kind === "number" || kind === "integer");
  if (!timeAcross && options.timeAcross === undefined && numbers.length < 3) return null;
  const lastWord = summary.columns.findLastIndex(
    ({ kind }) => kind === "text" || kind === "category" || kind === "time",
  );
  const run = names.length - lastWord > 3 ? names.slice(lastWord + 1) : numbers.map(({ name }) => name);
  const down = {
    timeColumns: undefined,
    timeFormat: undefined,
    idColumns: undefined,
    labelColumn: undefined,
    long: undefined,
    dataKind: undefined,
  };
  return (
    <>
      <SwitchField
        label="Time runs across the columns"
        hint="Each row is a series, with a column for each year, month or week."
        value={timeAcross !== null}
        onChange={(across) =>
          changeReading({
            ...down,
            timeAcross: across
              ? (summary.timeline ?? { first: run[0] ?? names[0], last: run.at(-1) ?? names[0] })
              : null,
          })
        }
      />
      {timeAcross &&
        (["first", "last"] as const).map((end) => (
          <SelectField
            key={end}
            label={end === "first" ? "From column" : "To column"}
            value={timeAcross[end]}
            options={choicesOf(names)}
            onChange={(name) => name && changeReading({ timeAcross: { ...timeAcross, [end]: name } })}
          />
        ))}
    </>
  );
}

function LongFields({ summary, options }: Omit<ReadingProps, "disabled">): ReactElement | null {
  const { timeColumns, idColumns, long } = partsOf(summary, options);
  const free = summary.columns.filter(({ name }) => ![...timeColumns, ...idColumns].includes(name));
  const named = (kinds: string[], chosen?: string): string[] =>
    summary.columns
      .filter((column) => column.name === chosen || (free.includes(column) && kinds.includes(column.kind)))
      .map(({ name }) => name);
  const numbers = named(["number", "integer"], long?.value);
  const words = named(["category", "text"], long?.variable);
  if (options.long === undefined && (words.length === 0 || numbers.length === 0)) return null;
  return (
    <>
      <SelectField
        label="Variables are in"
        hint="In a long layout, one column names the variable of each row."
        value={long?.variable ?? null}
        options={choicesOf(numbers.length > 0 ? words : [], "Their own columns")}
        onChange={(variable) =>
          changeReading({
            long: variable === null ? null : { variable, value: long?.value ?? numbers[numbers.length - 1] },
            ignore: undefined,
          })
        }
      />
      {long && (
        <SelectField
          label="Values are in"
          value={long.value}
          options={choicesOf(without(numbers, long.variable))}
          onChange={(value) => value && changeReading({ long: { variable: long.variable, value } })}
        />
      )}
    </>
  );
}

function StructureFields(reading: Omit<ReadingProps, "disabled">): ReactElement {
  const { summary, options } = reading;
  const { timeColumns, idColumns, labelColumn, timeAcross, dataKind } = partsOf(summary, options);
  const names = summary.columns.map(({ name }) => name);
  const beside = timeAcross ? summary.columns.filter(({ role }) => role !== "value").map(({ name }) => name) : names;
  const format = options.timeFormat ?? summary.time?.format ?? "";
  return (
    <>
      {!timeAcross && (
        <>
          <OptionField label="Rows are" option="dataKind" value={dataKind} titles={DATA_KINDS} />
          <ColumnsField
            label="Time"
            chosen={timeColumns}
            names={names}
            onChange={(chosen) => changeReading({ timeColumns: chosen, timeFormat: undefined, dataKind: undefined })}
          />
        </>
      )}
      {Object.hasOwn(TIME_FORMATS, format) && (
        <OptionField label="Its numbers are" option="timeFormat" value={format} titles={TIME_FORMATS} />
      )}
      <AcrossFields {...reading} />
      <ColumnsField
        label="Series named by"
        chosen={idColumns}
        names={beside}
        onChange={(chosen) => changeReading({ idColumns: chosen })}
      />
      {(idColumns.length > 0 || labelColumn || options.labelColumn === null) && (
        <SelectField
          label="Label"
          value={labelColumn}
          options={choicesOf(
            names.filter((name) => beside.includes(name) || name === labelColumn),
            "None",
          )}
          onChange={(chosen) => changeReading({ labelColumn: chosen })}
        />
      )}
      {!timeAcross && <LongFields {...reading} />}
    </>
  );
}

interface Props extends Omit<ReadingProps, "summary"> {
  container: Source;
  /** Null when the text could not be cut into a table. */
  summary: TableSummary | null;
  /** The columns, as far as they are known without a summary. */
  names: string[];
}

export function Guesses({ container, summary, names, options, disabled }: Props): ReactElement {
  const { format, sheets, sheet, encoding } = container;
  const read = { ...options, ...summary };
  return (
    <section className="card span-4 guesses" aria-label="How it is read">
      <div className="figure-head">
        <h3>How it is read</h3>
        {Object.keys(options).length > 0 && (
          <button type="button" className="link small" disabled={disabled} onClick={() => changeReading(null)}>
            Back to the guesses
          </button>
        )}
      </div>
      <fieldset disabled={disabled} aria-label="The text">
        {format === "xlsx" && (
          <OptionField
            label="Sheet"
            option="sheet"
            value={sheet}
            titles={Object.fromEntries(sheets.map((name) => [name, name]))}
          />
        )}
        {format !== "xlsx" && format !== "parquet" && (
          <OptionField
            label="Encoding"
            option="encoding"
            value={summary ? encoding : options.encoding}
            titles={ENCODINGS}
          />
        )}
        {format === "text" && (
          <OptionField label="Separator" option="separator" value={read.separator} titles={SEPARATORS} />
        )}
        <NumberField
          label="Names on line"
          hint="Leave it empty if the columns have no names."
          value={read.headerLine ?? null}
          min={1}
          whole
          onChange={(headerLine) => changeReading({ headerLine })}
          onClear={() => changeReading({ headerLine: null })}
        />
        <SwitchField
          label="Units under the names"
          value={read.unitsRow ?? false}
          onChange={(unitsRow) => changeReading({ unitsRow })}
        />
        <NumberField
          label="Footer rows"
          value={read.footerRows ?? 0}
          min={0}
          whole
          onChange={(footerRows) => changeReading({ footerRows })}
        />
        <OptionField label="Decimal mark" option="decimal" value={options.decimal ?? read.decimal} titles={DECIMALS} />
        {(!summary || summary.dateOrder || options.dateOrder) && (
          <OptionField
            label="Dates"
            option="dateOrder"
            value={options.dateOrder ?? read.dateOrder}
            titles={DATE_ORDERS}
          />
        )}
      </fieldset>
      {summary && (
        <fieldset disabled={disabled} aria-label="The rows">
          <StructureFields summary={summary} options={options} />
          <Places />
        </fieldset>
      )}
      {!summary && names.length > 0 && (
        <fieldset disabled={disabled} aria-label="The columns">
          <ColumnsField
            label="Keep as text"
            chosen={names.filter((name) => options.kinds?.[name] === "text")}
            names={names}
            onChange={(chosen) => changeReading({ kinds: Object.fromEntries(chosen.map((name) => [name, "text"])) })}
          />
          <OptionField label="Rows are" option="dataKind" value={options.dataKind} titles={DATA_KINDS} />
        </fieldset>
      )}
      {disabled && <p className="muted small">The reading cannot change during a run.</p>}
    </section>
  );
}
