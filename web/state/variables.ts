import { page } from "./page.ts";

export {
  collectValues as valuesOf,
  type Variable,
  type VariableRow,
  type VariableValues,
} from "../features/variables/variables.ts";
export const {
  values: activeVariables,
  tabRows: activeTabRows,
  load: loadVariables,
  list: variableRows,
  add: addVariable,
  change: changeVariable,
  remove: removeVariable,
  setForTab: setTabVariables,
  import: importVariableLists,
} = page.variables;
type Variables = readonly { name: string; value: string }[];
export const exportVariables = (tabId?: string) =>
  variableRows(tabId).map(({ name, value }) => ({ name, value }));
export const importVariables = (variables: Variables, tabId?: string) =>
  importVariableLists(new Map([[tabId, variables]]));
