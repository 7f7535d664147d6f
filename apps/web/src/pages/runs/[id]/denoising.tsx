export { DenoisingPage as default } from "../../../spatial/denoising-page";
