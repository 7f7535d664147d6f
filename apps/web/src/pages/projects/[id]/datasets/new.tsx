export { UploadPage as default } from "../../../../uploads/upload-page";
