import { signal } from '@preact/signals';
import { baseName } from '../../femesh/deck/paths.ts';
import { listenForKeys, type Command } from '../editor/commands.ts';
import type { Editor } from '../editor/editor.ts';
import type { Views } from '../editor/views.ts';
import { addHammer, type Hammer } from '../plugin/index.ts';
import type { HammerTool } from '../tools/hammer-tool.ts';
import { Autosave } from './autosave/autosave.ts';
import { DeckSetup } from './autosave/deck-setup.ts';
import { Recovery } from './autosave/recovery.ts';
import { Restart } from './autosave/restart.ts';
import { BoxSelection } from './box-selection.ts';
import { ColourMaps } from './colour-maps.ts';
import { DeckLoader } from './deck-loader.ts';
import { Dialogs } from './dialogs.ts';
import { FaultListing } from './fault-listing.ts';
import { FaultNavigator } from './fault-navigator.ts';
import { Files } from './files.ts';
import { GoTo } from './go-to.ts';
import { pictureOf } from './picture.ts';
import { QualitySettings } from './quality-settings.ts';
import { Review } from './review/review.ts';
import { Saving } from './saving.ts';
import { labelOverlaps } from './section-labels.ts';
import { windowSection } from './section-window.ts';
import { SectionNavigator } from './section-navigator.ts';
import { markSelection } from './selection-marks.ts';
import { sharedSettings } from './shared-settings.ts';
import { SolidFiles } from './solid/solid-files.ts';
import { persistSettings } from './stored-settings.ts';
import { Surroundings } from './surroundings.ts';
import type { InstalledTool } from './tools/define-tool.tsx';
import { TOOLS } from './tools/tool-list.ts';
import { Viewport } from './viewport.ts';

/** The whole viewer: the plugin in a scene of its own, with more tools, files and settings. */
export class App {
  readonly viewport: Viewport;
  readonly editor: Editor;
  readonly views: Views;
  readonly goTo: GoTo;
  readonly boxSelection: BoxSelection;
  readonly faultListing: FaultListing;
  readonly faultNavigator: FaultNavigator;
  readonly section: SectionNavigator;
  readonly review: Review;
  readonly hammer: HammerTool;
  readonly tools: InstalledTool[];
  readonly surroundings: Surroundings;
  readonly quality: QualitySettings;
  readonly colourMaps: ColourMaps;
  readonly dialogs = new Dialogs();
  readonly loader: DeckLoader;
  readonly restart: Restart;
  readonly files: Files;
  readonly saving: Saving;
  readonly autosave: Autosave;
  readonly recovery: Recovery;
  readonly showsKeys = signal(false);

  readonly commands = {
    open: { label: 'Open', keys: ['Ctrl+O'], run: () => this.files.browse('files') },
    save: { label: 'Save', keys: ['Ctrl+S'], run: () => void this.saving.save() },
    picture: {
      label: 'Save the view as a picture',
      keys: ['I'],
      run: () => void pictureOf(this.editor, this.viewport).then((png) => this.saving.deliver(png)),
    },
    keys: { label: 'List the keys', keys: ['?'], run: () => (this.showsKeys.value = true) },
  } satisfies Record<string, Command>;

  static async start(): Promise<App> {
    const viewport = new Viewport();
    const hammer = await addHammer(viewport.scene, { keys: true, camera: true, keepPicture: true });
    hammer.onRedrawObservable.add(() => viewport.requestFrame());
    return new App(viewport, hammer);
  }

  private constructor(viewport: Viewport, { editor, views, tool: hammer }: Hammer) {
    if (!views) throw new Error("The app needs the plugin's camera.");
    this.viewport = viewport;
    this.editor = editor;
    this.views = views;
    this.hammer = hammer;

    this.boxSelection = new BoxSelection(editor, viewport.canvas);

    editor.faults.settings.startsOnContacts = true;

    const { dialogs } = this;
    const autosave = (this.autosave = new Autosave(editor, dialogs));
    const loader = (this.loader = new DeckLoader({ editor, dialogs, autosave }));
    const restart = (this.restart = new Restart({ editor, dialogs, autosave, loader }));
    const saving = (this.saving = new Saving({ editor, dialogs, autosave, loader, restart }));
    const solids = new SolidFiles({ editor, dialogs, autosave, loader, saving });
    const recovery = (this.recovery = new Recovery({ dialogs, autosave, loader, saving, solids }));
    const files = (this.files = new Files({ editor, dialogs, loader, saving, recovery, solids }));

    this.section = new SectionNavigator(editor, views);
    this.goTo = new GoTo(editor, views, this.section);
    labelOverlaps(editor, views);
    windowSection(editor, views, this.section);
    this.faultListing = new FaultListing(editor);
    this.faultNavigator = new FaultNavigator(editor, views, this.faultListing.faults, this.section);
    this.review = new Review(editor, this.faultNavigator);
    const setup = new DeckSetup(editor, this.faultNavigator.hiddenByUser);
    loader.afterOpen.push(() => {
      setup.restore();
      if (editor.parts.hiddenIds.value.size > 0) views.fit();
    });
    this.tools = TOOLS.map((install) => install({ editor, views, hammer, files, saving, solids }));
    this.surroundings = new Surroundings(editor, views);
    this.quality = new QualitySettings(editor);
    this.colourMaps = new ColourMaps(editor, this.quality.effective, this.review);
    editor.onChange([editor.opened], () => {
      if (editor.deck.value?.isRevision) return;
      viewport.scene.getEngine().resize();
      views.lookFromCorner();
    });
    editor.watch(() => (document.title = this.title()));
    const owners = [
      this.goTo,
      this.boxSelection,
      this.faultNavigator,
      this.section,
      this.review,
      this,
    ];
    for (const { commands } of owners)
      listenForKeys(window, () => Object.values<Command>(commands), editor.signal);
    listenForKeys(window, () => this.tools.flatMap(({ opener }) => opener ?? []), editor.signal);
    markSelection(editor);
    persistSettings(sharedSettings(editor, views, this.surroundings, this.quality));
    for (const { storedSettings } of this.tools) persistSettings(storedSettings);
  }

  private title(): string {
    const main = this.saving.nameInFront.value ?? this.editor.deck.value?.info.files[0];
    const deck = main && `${this.saving.unsaved.value ? '• ' : ''}${baseName(main)} – `;
    return `${deck ?? ''}Rubberhammer`;
  }
}
