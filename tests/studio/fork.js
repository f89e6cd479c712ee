/** A game of PuzzleScript Next, with cells of 4 by 8 dots, the mouse, a link and a goto. */
export const FORK = `title Lamps
sprite_size 4x8
mouse_clicks

OBJECTS
Background .
black

Player P
white

Lamp L
yellow

Door D
blue

Gate G
green

LEGEND

SOUNDS

COLLISIONLAYERS
Background
Lamp, Door, Gate
Player

RULES
[ lclick Lamp ] -> [ ]
[ lclick Gate ] -> goto End
[ action Player ] [ Lamp ] -> [ Player ] [ Lamp ] status in the room
[ action Player ] [ Gate ] -> [ Player ] [ Gate ] status in the hall
[ > Player | Door ] -> [ | Player Door ] link

WINCONDITIONS
no Lamp
no Gate

LEVELS
section Hall
link Door Room
PD.G

section Room
P.LL

section End
message Outside
`;

/** In a level of one row and four cells. */
export async function clickCell(page, stage, x) {
  const box = await page.locator(`${stage} canvas`).boundingBox();
  await page.mouse.click(box.x + ((x + 0.5) * box.width) / 4, box.y + 0.9 * box.height);
}
