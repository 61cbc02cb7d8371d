import { App } from './app';
import { registerControls } from './controls';
import { Host } from './host';

registerControls();
new App(new Host());
