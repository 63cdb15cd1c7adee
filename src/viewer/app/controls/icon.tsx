import type { JSX } from 'preact';

const PATHS = {
  open: 'M2 13V3.5h4l1.5 1.5H13v2M2 13l2-6h11l-2 6z',
  save: 'M8 2v8M5 7l3 3 3-3M2.5 11v2.5h11V11',
  undo: 'M5.5 3L2.5 6l3 3M2.5 6H10a3.5 3.5 0 010 7H7',
  redo: 'M10.5 3l3 3-3 3M13.5 6H6a3.5 3.5 0 000 7h3',
  shown: 'M1.5 8Q8 0 14.5 8Q8 16 1.5 8zM8 6.3a1.7 1.7 0 100 3.4 1.7 1.7 0 000-3.4',
  hidden: 'M1.5 8Q8 0 14.5 8Q8 16 1.5 8zM3 14L13 2',
  seeThrough: 'M2.5 2.5h8v8h-8zM13.5 5.5v8h-8',
  locked: 'M3.5 7.5h9v6h-9zM5.5 7.5V5a2.5 2.5 0 015 0v2.5',
  unlocked: 'M3.5 7.5h9v6h-9zM5.5 7.5V5a2.5 2.5 0 014.8-1',
  fit: 'M2 6V2h4M10 2h4v4M14 10v4h-4M6 14H2v-4',
  fitSelected: 'M2 5V2h3M11 2h3v3M14 11v3h-3M5 14H2v-3M6 6h4v4H6z',
  isolate: 'M8 2.5a5.5 5.5 0 100 11 5.5 5.5 0 000-11M8 7a1 1 0 100 2 1 1 0 000-2',
  folded: 'M6 4l4 4-4 4',
  search: 'M7 2.5a4.5 4.5 0 100 9 4.5 4.5 0 000-9M10.3 10.3L14 14',
  hideBox: 'M1 4V1h3M12 1h3v3M15 12v3h-3M4 15H1v-3M3 8q5-5.5 10 0q-5 5.5-10 0zM5 12l6-8',
  lockBox: 'M1 4V1h3M12 1h3v3M15 12v3h-3M4 15H1v-3M5 7.5h6V12H5zM6.3 7.5V6a1.7 1.7 0 013.4 0v1.5',
  picture: 'M1.5 4.5h3l1-2h5l1 2h3v9h-13zM8 6.3a2.4 2.4 0 100 4.8 2.4 2.4 0 000-4.8',
  warning: 'M8 2l6.5 11.5h-13zM8 6.5v3.2M8 11.6v.1',
  done: 'M3 8.5l3.2 3.2L13 4.5',
  clash: 'M5.5 2h5L14 5.5v5L10.5 14h-5L2 10.5v-5zM6 6l4 4M10 6l-4 4',
  rename: 'M2.5 13.5l.7-3.2 7.8-7.8L13.5 5l-7.8 7.8zM9.5 4L12 6.5',
  close: 'M4 4l8 8M12 4l-8 8',
  again: 'M13 8a5 5 0 11-1.8-3.8M11.8 1.8v3h-3',
  drag: 'M8 2v12M5.5 4.5L8 2l2.5 2.5M5.5 11.5L8 14l2.5-2.5',
  minus: 'M4 8h8',
  plus: 'M4 8h8M8 4v8',
  previous: 'M4 10l4-4 4 4',
  next: 'M4 6l4 4 4-4',
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): JSX.Element {
  return (
    <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
