/** Solving from a position in play. */
import { sokobanWith } from './driver.js';
import { eventually, pageTest } from './support.js';

const GAME = sokobanWith('#######/#P....#/#.*...#/#..O..#/#.....#/#######').replace(
  /^WINCONDITIONS$/m,
  (heading) => `late [ Player Target ] -> checkpoint\n\n${heading}`,
);

pageTest(
  'the playtest solves from here, in different ways and to a checkpoint',
  GAME,
  async (user) => {
    await user.view('Play');
    await user.sees('#turns .number', /^0$/);
    await user.press('In different ways');
    await user.sees('#answers button', 'Never has crate at');
    await user.page.keyboard.press('d');
    await eventually(() => user.page.locator('#answers button').count(), 0);
    await user.press('To a checkpoint');
    await user.sees('#answers button', '3 moves to a checkpoint');
    await user.press('To the win');
    await user.sees('#answers button', '4 moves to the win');
    await user.page.locator('#answers button').click();
    await user.sees('#scrubbed', '5 / 5');
  },
);
