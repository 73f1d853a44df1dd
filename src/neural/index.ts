export { BackpropNetwork } from "./backprop/backprop-network.ts";
export type { BackpropLayer, BackpropPath, BackpropPathParams } from "./backprop/parts.ts";
export {
  addRWCircuit,
  addTDCircuit,
  type CircuitOptions,
  type RWCircuit,
  type TDCircuit,
} from "./dopamine/circuits.ts";
export { ConditioningExperiment, type ExperimentOptions } from "./dopamine/conditioning-experiment.ts";
export { type DopamineEventOptions, DopamineNetwork } from "./dopamine/dopamine-network.ts";
export {
  ClampLayer,
  RewardLayer,
  RWDopamineLayer,
  RWPredictionLayer,
  SalienceLayer,
  TDDopamineLayer,
  TDIntegrationLayer,
  TDPredictionLayer,
} from "./dopamine/layers.ts";
export type { Modulator, RateLayer } from "./dopamine/rate-layer.ts";
export type { RatePath, RatePathParams } from "./dopamine/rate-path.ts";
export {
  ConditioningEnvironment,
  type ConditioningOptions,
  type Schedule,
  type Timing,
} from "./environments/conditioning.ts";
export {
  type Count,
  Counter,
  Counters,
  parseTimeScale,
  schemaOfScales,
  TIME_SCALES,
  type TimeScale,
  Tracked,
  TrackedNumber,
} from "./environments/counters.ts";
export { type Element, Environment, type EnvironmentOptions, Environments } from "./environments/environment.ts";
export {
  FixedTable,
  type FrequencyOptions,
  FrequencyTable,
  ShardedTable,
  type ShardOptions,
  type TableEnvironmentOptions,
} from "./environments/table-environments.ts";
export { mirrorWeights } from "./mirror/from-weights.ts";
export { MirrorNetwork, type WeightSource } from "./mirror/mirror-network.ts";
export type { Inputs } from "./model/driven-network.ts";
export { Layer, type LayerOptions, type UnitValues } from "./model/layer.ts";
export type { Placement, Position, Relation } from "./model/layout.ts";
export { Network, type NetworkOptions } from "./model/network.ts";
export { Path, type PathOptions } from "./model/path.ts";
export { type ParameterChoice, reportParameters } from "./model/report.ts";
export {
  centerPools,
  cornerUnits,
  flatIndex,
  planeOf,
  pointOf,
  poolIndexAt,
  type Sample,
  type Shape,
  type Tensor,
  unitAt,
} from "./model/shape.ts";
export {
  applySheet,
  combineSheets,
  type Sheet,
  type SheetEntry,
  type SheetResult,
  type SheetSets,
  type Styled,
} from "./model/sheets.ts";
export type { Variable, VariableOptions } from "./model/variables.ts";
export {
  type DrawOptions,
  full,
  listed,
  oneToOne,
  type PairingOptions,
  poolOneToOne,
  poolSameUnit,
  poolUniformRandom,
  uniformRandom,
} from "./patterns/basic.ts";
export { type Connections, connectionsOf, type Pattern, reciprocal, type SelfOption } from "./patterns/pattern.ts";
export {
  circle,
  poolRect,
  poolTile,
  type RectOptions,
  rect,
  type TileOptions,
  type WindowOptions,
  type XY,
} from "./patterns/windows.ts";
export { Random } from "./random.ts";
export { type AssociatorOptions, createAssociator, runEpoch } from "./spiking/associator.ts";
export type { SpikingLayer, SpikingLayerParams } from "./spiking/spiking-layer.ts";
export { type SpikingEventOptions, SpikingNetwork } from "./spiking/spiking-network.ts";
export type { SpikingPath, SpikingPathParams } from "./spiking/spiking-path.ts";
export { type FormatTableOptions, formatTable } from "./tables/format.ts";
export { type ParseTableOptions, parseTable } from "./tables/parse.ts";
export { type Cell, type Column, type ColumnSchema, type ColumnType, Table, type TableView } from "./tables/table.ts";
export { type FormatWeightsOptions, formatWeights } from "./weights/format.ts";
export { parseWeights, type ReadWeightsOptions, readWeights } from "./weights/read.ts";
export { getWeights, type SetWeightsOptions, setWeights } from "./weights/transfer.ts";
export type { LayerWeights, NetworkWeights, PathWeights, ReceiverWeights } from "./weights/types.ts";
