import "./denoising";
import "./samples";
import "./start-sampling";
