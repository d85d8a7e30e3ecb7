import type { components, paths } from "./schema";

type Schemas = components["schemas"];

export type Account = Schemas["Account"];
export type Analysis = Schemas["Analysis"];
export type ColumnHeading = Schemas["ColumnHeading"];
export type Curve = Schemas["Curve"];
export type Display = Schemas["Display"];
export type Figure = Schemas["Figure"];
export type Graph = Schemas["Graph"];
export type Histogram = Schemas["Histogram"];
export type Health = Schemas["Health"];
export type Neighbourhood = Schemas["Neighbourhood"];
export type Neighbours = Schemas["Neighbours"];
export type NodeHit = Schemas["NodeHit"];
export type NodeResult = Schemas["NodeResult"];
export type Parameter = Schemas["Parameter"];
export type Preview = Schemas["Preview"];
export type Question = Schemas["Question"];
export type RankingPage = Schemas["RankingPage"];
export type Result = Schemas["ResultOutline"];
export type Run = Schemas["Run"];
export type SceneSignal = Schemas["SceneSignal"];
export type SceneTrace = Schemas["SceneTrace"];
export type Summary = Schemas["Summary"];
export type Table = Schemas["Table"];
export type Walks = Schemas["Walks"];

export type RankingQuery = NonNullable<paths["/api/v1/runs/{id}/ranking/"]["get"]["parameters"]["query"]>;

/** What a form holds: a parameter's JSON value, or the text typed for a number. Nothing means its default. */
export type Values = Record<string, unknown>;
