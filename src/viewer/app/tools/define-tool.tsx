import type { JSX } from 'preact';
import type { Command } from '../../editor/commands.ts';
import type { Editor } from '../../editor/editor.ts';
import type { Tool } from '../../editor/tool.ts';
import type { Views } from '../../editor/views.ts';
import type { HammerTool } from '../../tools/hammer-tool.ts';
import type { Files } from '../files.ts';
import type { Saving } from '../saving.ts';
import type { SolidFiles } from '../solid/solid-files.ts';
import type { StoredSettings } from '../stored-settings.ts';

/** What the app gives to each tool and to its panel. */
export interface ToolContext {
  editor: Editor;
  views: Views;
  /** The plugin's own tool, which the app does not create. */
  hammer: HammerTool;
  files: Files;
  saving: Saving;
  solids: SolidFiles;
}

export type PanelProps<T extends Tool> = ToolContext & { tool: T };

export type KeyLine = Omit<Command, 'run'>;

interface ToolDefinition<T extends Tool> {
  /** On its tab. */
  name: string;
  /** The tab's tooltip. */
  label: string;
  /** A tool with a key has no tab. That key, or its button over the view, opens and closes it. */
  key?: string;
  create: (context: ToolContext) => T;
  Panel: (props: PanelProps<T>) => JSX.Element;
  /** The settings that are kept between visits. */
  storedSettings?: (tool: T) => StoredSettings;
  /** A section of its own in the keys dialog. Default: its commands, under "Other tools". */
  keySection?: (tool: T) => KeyLine[];
}

/** A tool as the tabs, the keys dialog and the stored settings use it. */
export interface InstalledTool {
  name: string;
  label: string;
  tool: Tool;
  /** Of a tool that has no tab. */
  opener: Command | undefined;
  Panel: () => JSX.Element;
  storedSettings: StoredSettings;
  keySection: KeyLine[] | undefined;
}

/** Declares a tool. Add the result to `TOOLS`. */
export function defineTool<T extends Tool>(
  definition: ToolDefinition<T>,
): (context: ToolContext) => InstalledTool {
  const { name, label, key, create, Panel, storedSettings, keySection } = definition;
  return (context) => {
    const tool = create(context);
    return {
      name,
      label,
      tool,
      opener: key ? { label, keys: [key], run: () => context.editor.toggleTool(tool) } : undefined,
      Panel: () => <Panel {...context} tool={tool} />,
      storedSettings: storedSettings?.(tool) ?? {},
      keySection: keySection?.(tool),
    };
  };
}
